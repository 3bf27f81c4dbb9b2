// Set-up: the list of steps, the live readings beside them, and the steps that are plain forms.
import { attempt, onSubmit } from './api.js';
import { field, find, make, numberInput, typedNumber, typedNumberOrNull, write } from './dom.js';
import { drawDriveline, drawZero } from './drawing.js';
import { GeometryEditor } from './geometry.js';
import { showFacts, showFindings } from './parts.js';
import './setup-calibration.js';
import * as handTurn from './setup-encoders.js';
import * as port from './setup-port.js';
import { loadState, onState, readings, save } from './setup-state.js';

const READING_MS = 120;

/** @type {[keyof Settings, string, string, string][]} */
const LIMITS = [
  ['rig', 'outputInertiaKgM2', 'Output inertia, kg·m²',
    'Of all that the output shaft turns. A steel disc has m·D²/8. Without it there is no torque.'],
  ['rig', 'loadTorqueNm', 'Load torque, N·m', "The brake's steady torque, if there is one."],
  ['alarms', 'outputEpsilon', 'Alarm at peak ε, rad/s²',
    'Vehicle practice is 300. An empty limit is switched off. An alarm does not stop the motor.'],
  ['alarms', 'intermediateEpsilon', 'Alarm at ε between joints, rad/s²',
    'From theory, since no encoder is there. Vehicle practice is 1000.'],
  ['alarms', 'torqueAmplitudeNm', 'Alarm at torque amplitude, N·m', 'Half the swing of I·ε in one revolution.'],
  ['alarms', 'epsilonResidual', 'Alarm at residual of ε, rad/s²', 'The RMS of measured minus theory. It rises with wear and play.'],
  ['alarms', 'speedRpm', 'Alarm at speed, rpm', ''],
];

const steps = [...find('#setup').querySelectorAll('form')];
const geometryForm = find('#step-geometry', HTMLFormElement);
const limitsForm = find('#step-limits', HTMLFormElement);
const geometry = new GeometryEditor(find('.geometry', HTMLElement, geometryForm), showDrawing);
const limits =
  LIMITS.map(([section, key, label, hint]) => ({ section, key, label, hint, input: Object.assign(numberInput(label, null), { id: key }) }));

let watching = false;
let timer = 0;

find('#steps').append(...steps.map((step) =>
  make('li', {}, make('a', { href: `#setup?step=${step.id.replace('step-', '')}` }, step.dataset.title ?? ''))));
find('#zero-drawing').append(drawZero());
find('.fields', HTMLElement, limitsForm).append(...limits.flatMap(({ key, label, hint, input }) =>
  [make('label', { htmlFor: key }, label), input, make('span', {}, hint)]));

onSubmit(find('#step-zero', HTMLFormElement), async () => {
  await new Promise((resolve) => setTimeout(resolve, handTurn.SETTLING_MS));
  const { input } = await readings();
  if (!input) {
    throw new Error("The input's encoder sends nothing.");
  }
  await save({ driveline: { inputZeroDeg: input.degrees } }, 'geometry');
});
find('#fit-zero').onclick = () => attempt(() => save({ driveline: { inputZeroDeg: null } }, 'geometry'));

onSubmit(geometryForm, () =>
  save({ driveline: geometry.read(), analysis: { geometryToleranceDeg: typedNumber(field(geometryForm, 'tolerance')) } }, 'limits'));

onSubmit(limitsForm, () => {
  const typed = (/** @type {string} */ wanted, /** @type {number | null} */ empty) =>
    Object.fromEntries(
      limits.filter(({ section }) => section === wanted).map(({ key, input }) => [key, typedNumberOrNull(input) ?? empty]));
  return save({ rig: { name: field(limitsForm, 'name').value.trim(), ...typed('rig', 0) }, alarms: typed('alarms', null) }, 'calibration');
});

onState(({ settings, file, saved, backup, notes }) => {
  write('#setup-file', `${file}${saved ? '' : ', once you save a step'}.${backup ? ` What it held before is in ${backup}.` : ''}`);
  showFindings(find('#setup-notes'), notes.map((text) => ({ tone: 'warning', text })));
  geometry.show(settings.driveline);
  field(geometryForm, 'tolerance').value = String(settings.analysis.geometryToleranceDeg);
  field(limitsForm, 'name').value = settings.rig.name;
  limits.forEach(({ section, key, input }) => (input.value = String(Reflect.get(settings[section], key) || '')));
  showZero(settings);
});

/** @param {Settings} settings */
function showZero({ channels, driveline }) {
  const { keepsZero } = channels.input;
  find('#set-zero').className = keepsZero ? 'primary' : '';
  find('#fit-zero').className = keepsZero ? '' : 'primary';
  write('#zero-now', driveline.inputZeroDeg === null ? 'Now: found from each run.' : `Now: ${driveline.inputZeroDeg}°.`);
  write('#zero-advice', keepsZero
    ? 'With a zero that is set, the comparison checks the phase too. If the encoder has an index pulse, turn the shaft a whole turn first.'
    : 'This input encoder loses its zero when the board restarts, as it may with the service. A zero that you set holds only until then, '
      + 'so it is safer to have it found from each run.');
}

// While a number is half typed, the drawing stays as it was.
function showDrawing() {
  try {
    const { joints } = geometry.read();
    if (joints.every((joint) => joint.angleDeg >= 0 && joint.angleDeg < 90)) {
      find('#geometry-drawing').replaceChildren(drawDriveline(joints));
    }
  } catch {
    // Saving names the field.
  }
}

async function watch() {
  /** @type {Awaited<ReturnType<typeof readings>>} */
  const now = await readings().catch(() => ({}));
  handTurn.follow(now);
  showFacts(find('#readings'), Object.entries({ Input: now.input, Output: now.output }).map(([label, reading]) =>
    ({ label, value: reading?.text ?? 'sends nothing', tone: reading ? 'neutral' : 'bad' })));
  clearTimeout(timer);
  timer = watching ? setTimeout(watch, READING_MS) : 0;
}

/** @param {URLSearchParams} query */
export function enter(query) {
  const shown = Math.max(0, steps.findIndex((step) => step.id === `step-${query.get('step')}`));
  steps.forEach((step, n) => (step.hidden = n !== shown));
  find('#steps').querySelectorAll('a').forEach((link, n) => (link.ariaCurrent = n === shown ? 'step' : null));
  if (!watching) {
    watching = true;
    void watch();
    find('#setup').inert = true;
    void attempt(() => Promise.all([loadState(), port.findPorts()])).then(() => (find('#setup').inert = false));
  }
}

export function leave() {
  watching = location.hash.startsWith('#setup');
}

/** @param {LiveView} view */
export function showStatus(view) {
  find('#setup-recording').hidden = !view.run || view.run.tags.includes('calibration');
}
