// One stored run: its results, as recorded or with a corrected geometry, and its downloads.
import { get, Loader, onSubmit, route } from './api.js';
import { find, write } from './dom.js';
import { GeometryEditor } from './geometry.js';
import { localTime, nameOf, showEvents, showFacts, showFindings, showGauges, showTable } from './parts.js';
import { RunDescription } from './run-description.js';
import * as timeline from './timeline.js';

const main = find('#run');
const loader = new Loader(main);
const exportKind = find('#export-kind', HTMLSelectElement);
const geometry = new GeometryEditor(find('#correct-form .geometry'));
const description = new RunDescription(find('#describe-form', HTMLFormElement), showTitle);

let id = '';
/**
 * The corrected geometry as JSON, which every request about the run carries.
 * @type {string | undefined}
 */
let driveline;

exportKind.onchange = showLinks;
find('#as-recorded').onclick = () => load(undefined);
onSubmit(find('#correct-form', HTMLFormElement), async () => void load(JSON.stringify(geometry.read())));

/** @param {RunInfo} run */
function showTitle(run) {
  write('#run-title', nameOf(run));
  write('#run-subtitle', `${localTime(run.startedAt)} · ${run.id} · ${run.state}`);
}

function showLinks() {
  find('#report', HTMLAnchorElement).href = route(`/api/runs/${id}/report`, { driveline });
  for (const format of ['csv', 'parquet']) {
    find(`#${format}`, HTMLAnchorElement).href = route(`/api/runs/${id}/export`, { format, kind: exportKind.value, driveline });
  }
}

/** @param {string | undefined} corrected */
function load(corrected) {
  return loader.run(async (signal) => {
    /** @type {RunView} */
    const view = await get(route(`/api/views/runs/${encodeURIComponent(id)}`, { driveline: corrected }), signal);
    [id, driveline] = [view.run.id, corrected];
    main.classList.remove('empty');
    find('#corrected').hidden = !driveline;
    showTitle(view.run);
    showLinks();
    showGauges(find('#run-gauges'), view.gauges);
    showFindings(find('#run-findings'), view.findings);
    showFacts(find('#run-setup'), view.setup);
    showFacts(find('#run-quality'), view.quality);
    showTable(find('#run-orders'), view.orders);
    showEvents(find('#run-events'), view.events, timeline.goTo);
    description.show(view.run);
    geometry.show(view.driveline);
    timeline.open(view, driveline);
  });
}

/** @param {URLSearchParams} query */
export function enter(query) {
  id = query.get('id') ?? 'latest';
  main.classList.add('empty');
  void load(undefined);
}

export function leave() {
  loader.cancel();
  timeline.close();
}
