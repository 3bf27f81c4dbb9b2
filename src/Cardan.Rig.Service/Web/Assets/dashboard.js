// Chooses the view from the address, and keeps the header and the large readouts up to date.
import { clearFailure } from './api.js';
import * as campaign from './campaign.js';
import { Connection } from './connection.js';
import { fill, find, make, write } from './dom.js';
import * as experiments from './experiments.js';
import * as runList from './history.js';
import * as live from './live.js';
import * as monitor from './monitor.js';
import * as overlay from './overlay.js';
import { nameOf, showGauges } from './parts.js';
import * as plans from './plans.js';
import * as regression from './regression.js';
import * as storedRun from './run.js';
import * as setup from './setup.js';
import * as simulator from './simulator.js';
import { watchForAlarms } from './tab-alarm.js';
import { switchTheme } from './theme.js';

/** @type {Map<string, {tab: string, enter?: (query: URLSearchParams) => void, leave?: () => void}>} */
const VIEWS = new Map(Object.entries({
  live: { tab: 'live' },
  experiments: { tab: 'experiments', ...experiments },
  plans: { tab: 'plans', ...plans },
  campaign: { tab: 'plans', ...campaign },
  setup: { tab: 'setup', ...setup },
  history: { tab: 'history', ...runList },
  run: { tab: 'history', ...storedRun },
  monitor: { tab: 'monitor', ...monitor },
  overlay: { tab: 'history', ...overlay },
  regression: { tab: 'history', ...regression },
}));

/** @type {LiveView} */
const LOST = {
  rig: '',
  run: null,
  elapsed: '',
  state: 'lost',
  headline: 'Connection lost',
  notices: [{ tone: 'bad', text: 'No connection to the service. The page will carry on by itself when it answers again.' }],
  gauges: [],
  findings: [],
  health: [],
  events: [],
  startedAt: '',
  geometry: '',
  nextGeometry: '',
  simulator: null,
};

let current = '';
let latest = LOST;

const connection = new Connection({
  status: show,
  plots: live.showPlots,
  lost: () => show({
    ...LOST,
    rig: latest.rig,
    gauges: latest.gauges.map((gauge) => ({ ...gauge, value: '—', unit: '', note: '', tone: 'neutral', share: null })),
  }),
});

/** @param {LiveView} view */
function show(view) {
  latest = view;
  const [state, tone] = view.state === 'lost' ? ['Offline', 'bad'] : view.run ? ['Recording', 'good'] : ['Not recording', 'warning'];
  write('#rig', view.rig);
  write('#recording-state', state);
  write('#recording-name', view.run ? nameOf(view.run) : '');
  write('#recording-time', view.elapsed);
  find('#recording').className = tone;
  fill(
    find('#notices'), view.notices, (notices) => notices.map((notice) => make('p', { className: `notice ${notice.tone}` }, notice.text)));
  showGauges(find('#gauges'), view.gauges);
  live.showStatus(view);
  experiments.showStatus(view);
  setup.showStatus(view);
  simulator.showStatus(view.simulator);
}

function watch() {
  connection.watch(current === 'live' ? live.revolutions() : 0);
}

function navigate() {
  const [name, query] = location.hash.slice(1).split('?');
  VIEWS.get(current)?.leave?.();
  current = VIEWS.has(name) ? name : 'live';
  const view = VIEWS.get(current);
  for (const main of document.querySelectorAll('main')) {
    main.hidden = main.id !== current;
  }
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.getAttribute('href') === `#${view?.tab}` ? 'page' : null;
  }
  find('#gauges').hidden = view?.tab !== 'live' && view?.tab !== 'experiments';
  document.querySelector(`#${current} .simulator-slot`)?.append(find('#simulator'));
  clearFailure();
  view?.enter?.(new URLSearchParams(query));
  watch();
}

find('#theme').onclick = switchTheme;
live.onWindowChange(watch);
window.addEventListener('hashchange', navigate);
navigate();
void watchForAlarms();
