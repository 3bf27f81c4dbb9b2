// The simulated bench's speed, true angles and elasticity.
import { attempt, get, send } from './api.js';
import { fill, find, make, typedNumber } from './dom.js';

const panel = find('#simulator');
const sliders = find('#sliders');
const elastic = find('#elastic', HTMLInputElement);

// Order 2 meets it at 1410 rpm, in the middle of the run-up.
const MODE_HZ = 47;

/** @type {{slider: HTMLInputElement, box: HTMLInputElement}[]} */
let controls = [];
/** @type {number[]} */
let known = [];
let modeHz = 0;

elastic.onchange = () => attempt(() => send('PATCH', '/api/simulator', { modeHz: elastic.checked ? MODE_HZ : 0 }));

find('#run-up').onclick = () => attempt(async () => {
  const mode = modeHz || MODE_HZ;
  await send('PATCH', '/api/simulator', { modeHz: mode, runUpToRpm: Math.round(1.7 * 30 * mode / 100) * 100 });
  await send('POST', '/api/runs', { name: 'Run-up' });
});

find('#match').onclick = () => attempt(async () => {
  const [truth, model] =
    /** @type {[SimulatorState, DrivelineSettings]} */ (await Promise.all([get('/api/simulator'), get('/api/geometry')]));
  const joints = truth.anglesDeg.map((angleDeg, n) => ({ ...model.joints[n], angleDeg }));
  await send('PUT', '/api/geometry', { ...model, joints });
  await send('POST', '/api/runs', { name: `${truth.anglesDeg.join('°, ')}° at ${truth.speedRpm} rpm` });
});

/** @param {number} n 0 for the speed, or a joint's number. */
function control(n) {
  const [name, label, max, step] = n === 0 ? ['Speed', 'Speed, rpm', '3000', '10'] : [`Angle ${n}`, `True γ${n}, °`, '45', '0.5'];
  const slider = make('input', { type: 'range', min: '0', max, step, ariaLabel: `${name} slider` });
  const box = make('input', { type: 'text', inputMode: 'decimal', ariaLabel: name });
  slider.oninput = () => (box.value = slider.value);
  slider.onchange = box.onchange = () => attempt(async () => {
    try {
      const value = typedNumber(box);
      await send('PATCH', '/api/simulator', n === 0 ? { speedRpm: value } : { anglesDeg: known.with(n, value).slice(1) });
    } catch (error) {
      box.value = slider.value = String(known[n]);
      throw error;
    }
  });
  controls.push({ slider, box });
  return [make('span', {}, label), slider, box];
}

/** @param {SimulatorState | null} state */
export function showStatus(state) {
  panel.hidden = !state;
  if (!state) {
    return;
  }
  if (state.modeHz !== modeHz) {
    modeHz = state.modeHz;
    elastic.checked = modeHz > 0;
  }
  const values = [state.speedRpm, ...state.anglesDeg];
  fill(sliders, values.length, () => {
    [controls, known] = [[], []];
    return values.flatMap((_, n) => control(n));
  });
  // Only a change on the bench may overwrite what the user is typing or dragging.
  values.forEach((value, n) => {
    if (value !== known[n]) {
      controls[n].slider.value = controls[n].box.value = String(value);
    }
  });
  known = values;
}
