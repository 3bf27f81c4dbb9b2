// The trend across runs, and the test of the webhook.
import { get, Loader, onSubmit, route, send } from './api.js';
import { ChartList } from './chart.js';
import { field, find, write } from './dom.js';
import { showFacts } from './parts.js';

const REFRESH_MS = 60_000;

const form = find('#trend-form', HTMLFormElement);
const grid = find('#trend-plots');
const loader = new Loader(grid);
const charts = new ChartList(grid);

let timer = 0;
let shown = '';

onSubmit(form, load);
field(form, 'days').onchange = load;
onSubmit(find('#webhook-form', HTMLFormElement), async () => {
  write('#webhook-result', '');
  await send('POST', '/api/alarms/test');
  write('#webhook-result', 'It arrived.');
  await load();
});

function load() {
  return loader.run(async (signal) => {
    /** @type {MonitorView} */
    const view =
      await get(route('/api/views/monitor', { days: field(form, 'days').value, search: field(form, 'search').value.trim() }), signal);
    write('#trend-note', view.note);
    showFacts(find('#webhook-facts'), view.webhook);
    showFacts(find('#storage-facts'), view.storage);
    // Drawing the same plots again would undo a zoom.
    if (JSON.stringify(view.plots) !== shown) {
      shown = JSON.stringify(view.plots);
      charts.show(Object.values(view.plots).flatMap((plot) => plot ?? []));
    }
  });
}

export function enter() {
  write('#webhook-result', '');
  timer = setInterval(load, REFRESH_MS);
  void load();
}

export function leave() {
  clearInterval(timer);
  loader.cancel();
  charts.show([]);
  shown = '';
}
