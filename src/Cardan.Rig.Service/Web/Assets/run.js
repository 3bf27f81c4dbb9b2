// One stored run: its results, its correction, and its downloads.
import { AnalysisEditor } from './analysis-editor.js';
import { attempt, get, Loader, onSubmit, route, send } from './api.js';
import { confirmed } from './confirm.js';
import { find, write } from './dom.js';
import { showRunEvents } from './events.js';
import { localTime, nameOf, showFacts, showFindings, showGauges, showTable } from './parts.js';
import { RunDescription } from './run-description.js';
import { showShaftOffer } from './shaft-offer.js';
import * as timeline from './timeline.js';

const main = find('#run');
const loader = new Loader(main);
const exportKind = find('#export-kind', HTMLSelectElement);
const pin = find('#pin');
const settings = new AnalysisEditor(find('#correct-form .column'));
const description = new RunDescription(find('#describe-form', HTMLFormElement), showTitle);

let id = '';

exportKind.onchange = showLinks;
pin.onclick = () => attempt(async () => showTitle(await send('PATCH', `/api/runs/${id}`, { pinned: pin.ariaPressed !== 'true' })));
onSubmit(find('#correct-form', HTMLFormElement), () => load(() => send('PUT', `/api/runs/${id}/correction`, settings.read())));
find('#as-recorded').onclick = () => load(() => send('DELETE', `/api/runs/${id}/correction`));

find('#delete-run').onclick = () => attempt(async () => {
  if (await confirmed(`Delete “${find('#run-title').textContent}” with all its samples? This cannot be undone.`, 'Delete for good')) {
    await send('DELETE', `/api/runs/${id}`);
    location.hash = 'history';
  }
});

/** @param {RunInfo} run */
function showTitle(run) {
  write('#run-title', nameOf(run));
  write('#run-subtitle', `${localTime(run.startedAt)} · ${run.id} · ${run.imported ? 'imported' : run.state}`);
  pin.ariaPressed = String(run.pinned);
  find('#delete-run', HTMLButtonElement).disabled = run.pinned || run.state === 'recording';
}

function showLinks() {
  find('#report', HTMLAnchorElement).href = `/api/runs/${id}/report`;
  for (const format of ['csv', 'parquet']) {
    find(`#${format}`, HTMLAnchorElement).href = route(`/api/runs/${id}/export`, { format, kind: exportKind.value });
  }
}

/**
 * @param {() => Promise<unknown>} [change] Made first.
 * @param {number} [at] A time whose waveform to show.
 */
function load(change, at) {
  return loader.run(async (signal) => {
    await change?.();
    /** @type {RunView} */
    const view = await get(`/api/views/runs/${encodeURIComponent(id)}`, signal);
    id = view.run.id;
    main.classList.remove('empty');
    find('#corrected').hidden = !view.correction;
    write('#corrected span', view.correction ?? '');
    showTitle(view.run);
    showLinks();
    showGauges(find('#run-gauges'), view.gauges);
    showFindings(find('#run-findings'), view.findings);
    showShaftOffer(view, load);
    showFacts(find('#run-results'), view.results);
    showFacts(find('#run-setup'), view.setup);
    showFacts(find('#run-quality'), view.quality);
    showTable(find('#run-orders'), view.orders);
    showRunEvents(find('#run-events'), view.run, view.events, timeline.goTo);
    description.show(view.run);
    settings.show(view.settings);
    timeline.open(view, at);
  });
}

/** @param {URLSearchParams} query */
export function enter(query) {
  id = query.get('id') ?? 'latest';
  main.classList.add('empty');
  const at = Number.parseFloat(query.get('at') ?? '');
  void load(undefined, Number.isFinite(at) ? at : undefined);
}

export function leave() {
  loader.cancel();
  timeline.close();
}
