// Runs at several angles and speeds: their table and plots, and for a test plan the prompt for its next point.
import { attempt, get, Loader, route, send } from './api.js';
import { ChartList } from './chart.js';
import { confirmed } from './confirm.js';
import { fill, find, make, write } from './dom.js';
import { showFindings, showTable } from './parts.js';

const REFRESH_MS = 300;

const results = find('#campaign-results');
const loader = new Loader(results);
const charts = new ChartList(find('#campaign-plots'));

let planId = '';
/** @type {PlanView | undefined} */
let plan;
let timer = 0;

for (const [button, command] of [['#proceed', 'proceed'], ['#skip', 'skip'], ['#stop-plan', 'stop']]) {
  find(button).onclick = () =>
    attempt(() => send('POST', `/api/plans/${planId}/commands`, { command, point: plan?.point, stage: plan?.stage }));
}
find('#resume').onclick = () => attempt(() => send('POST', `/api/plans/${planId}/start`));

/** @param {{plan?: string, runs?: string}} query */
function showResults(query) {
  void loader.run(async (signal) => {
    /** @type {CampaignView} */
    const view = await get(route('/api/views/campaign', query), signal);
    showTable(find('#campaign-rows'), view.table);
    find('#campaign-rows').querySelectorAll('tbody tr td:last-child').forEach((cell, n) =>
      cell.replaceChildren(make('a', { href: route('#run', { id: view.runIds[n] }) }, cell.textContent)));
    showFindings(find('#campaign-findings'), view.findings);
    find('#campaign-report', HTMLAnchorElement).href = route('/api/campaign/report', query);
    find('#campaign-table', HTMLAnchorElement).href = route('/api/campaign/table', query);
    find('#campaign-regression', HTMLAnchorElement).href = route('#regression', { runs: view.runIds.join() });
    find('#campaign').classList.remove('no-results');
    charts.show(view.plots);
  });
}

/** @param {PlanCell} cell */
function cellOf({ point, state, label }) {
  const onclick = () => attempt(async () => {
    if (state !== 'measured' || await confirmed(`Measure ${label} again? The run that it has now stays in History.`, 'Measure again')) {
      await send('POST', route(`/api/plans/${planId}/start`, { point }));
    }
  });
  const mark = { measured: '✓', current: '●', open: '○' }[state];
  const button = make('button', { className: state, ariaLabel: `${label}: ${state}`, disabled: plan?.stage !== 'stopped', onclick }, mark);
  return make('td', {}, button);
}

/** @param {PlanView} view */
function showPlan(view) {
  if (view.runIds.length > 0 && view.runIds.join() !== plan?.runIds.join()) {
    showResults({ plan: planId });
  }
  plan = view;
  write('#campaign-title', view.name);
  write('#prompt-text', view.prompt);
  write('#prompt-detail', view.detail);
  write('#prompt-problem', view.problem ?? '');
  write('#proceed', view.stage === 'angle' ? 'The angle is set' : 'Record at this speed');
  find('#proceed').className = view.stage === 'angle' ? 'primary' : '';
  find('#proceed').hidden = find('#skip').hidden = view.stage !== 'angle' && view.stage !== 'speed';
  find('#stop-plan').hidden = view.stage === 'stopped';
  find('#resume').hidden = view.stage !== 'stopped' || view.complete;
  find('#prompt').hidden = false;
  // A row for each speed, since a plan has few of those and a screen is wide.
  fill(find('#plan-points'), [view.rows, view.stage], () => [
    make('tr', {}, make('th'), ...view.angles.map((angle) => make('th', {}, angle))),
    ...view.rows.map(({ speed, cells }) => make('tr', {}, make('th', {}, speed), ...cells.map(cellOf))),
  ]);
}

/** @param {string} id */
async function follow(id) {
  const view = await get(`/api/views/plans/${encodeURIComponent(id)}`).catch((error) => error);
  if (id !== planId) {
    return;
  }
  if (view instanceof Error) {
    write('#prompt-problem', view.message);
    find('#prompt').hidden = false;
  } else {
    showPlan(view);
  }
  clearTimeout(timer);
  timer = setTimeout(() => follow(id), REFRESH_MS);
}

/** @param {URLSearchParams} query */
export function enter(query) {
  planId = query.get('plan') ?? '';
  find('#prompt').hidden = true;
  find('#campaign').classList.add('no-results');
  write('#campaign-title', 'Campaign');
  if (planId) {
    void follow(planId);
  } else {
    showResults({ runs: query.get('runs') ?? '' });
  }
}

export function leave() {
  planId = '';
  plan = undefined;
  clearTimeout(timer);
  loader.cancel();
  charts.show([]);
}
