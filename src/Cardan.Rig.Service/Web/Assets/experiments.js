// Starting, naming, marking and stopping runs, and the geometry of the next one.
import { attempt, get, onSubmit, route, send } from './api.js';
import { field, find, typedNumberOrNull, write } from './dom.js';
import { showLiveEvents } from './events.js';
import { GeometryEditor } from './geometry.js';
import { showFacts, showFindings } from './parts.js';
import { readDescription, RunDescription } from './run-description.js';

const startForm = find('#start-form', HTMLFormElement);
const currentForm = find('#current-form', HTMLFormElement);
const markForm = find('#mark-form', HTMLFormElement);
const geometry = new GeometryEditor(find('#geometry-form .geometry'), () => (edited = true));
const description = new RunDescription(currentForm);

/** @type {LiveView | undefined} */
let status;
// What the user has typed is not overwritten when somebody else sets a geometry.
let edited = false;

onSubmit(startForm, async () => {
  await send('POST', '/api/runs',
    { ...readDescription(startForm), seconds: typedNumberOrNull(field(startForm, 'seconds')), driveline: geometry.read() });
  startForm.reset();
  edited = false;
});

onSubmit(markForm, async () => {
  await send('POST', '/api/runs/current/marks', { text: field(markForm, 'text').value.trim() || 'Mark' });
  markForm.reset();
});

onSubmit(find('#geometry-form', HTMLFormElement), async () => showGeometry(await send('PUT', '/api/geometry', geometry.read())));

find('#stop').onclick = () => attempt(() => send('POST', '/api/runs/current/stop'));
find('#open-current').onclick = () => (location.hash = route('run', { id: status?.run?.id }));

/** @param {DrivelineSettings} driveline */
function showGeometry(driveline) {
  geometry.show(driveline);
  edited = false;
}

async function followGeometry() {
  const driveline = await get('/api/geometry');
  if (!edited && JSON.stringify(driveline) !== JSON.stringify(geometry.read())) {
    showGeometry(driveline);
  }
}

export function enter() {
  // Until it has come, the form holds a geometry that Start run must not take.
  startForm.inert = find('#geometry-form').inert = true;
  void attempt(async () => {
    showGeometry(await get('/api/geometry'));
    startForm.inert = find('#geometry-form').inert = false;
  });
}

/** @param {LiveView} view */
export function showStatus(view) {
  if (view.nextGeometry && status && view.nextGeometry !== status.nextGeometry && !find('#experiments').hidden) {
    followGeometry().catch(() => {});
  }
  status = view;
  if (view.state !== 'lost') {
    description.show(view.run);
  }
  for (const form of [currentForm, markForm]) {
    find('fieldset', HTMLFieldSetElement, form).disabled = !view.run;
  }
  write('#start-hint', view.run ? 'Ends the current run.' : '');
  showFacts(find('#geometries'), [
    { label: 'In use', value: view.geometry, tone: 'neutral' },
    { label: 'Next run', value: view.nextGeometry, tone: view.nextGeometry === view.geometry ? 'neutral' : 'warning' },
  ]);
  showLiveEvents(find('#log'), view);
  showFindings(find('#experiment-findings'), view.findings);
}
