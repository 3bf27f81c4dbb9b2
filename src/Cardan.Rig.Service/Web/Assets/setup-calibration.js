// Set-up's last step: measure with the shaft straight, look at the result, and take it or leave it.
import { attempt, onSubmit, send } from './api.js';
import { find, write } from './dom.js';
import { showFindings, showTable } from './parts.js';
import { loadState, onState, showState } from './setup-state.js';

const trial = find('#trial');
const measure = find('#calibrate', HTMLButtonElement);

let runId = '';

onState(({ calibration }) => {
  write('#calibration-now', calibration ? `In use: ${calibration}` : 'None is in use. You may skip this step.');
  find('#drop-calibration').hidden = !calibration;
});

onSubmit(find('#step-calibration', HTMLFormElement), async () => {
  trial.hidden = true;
  measure.disabled = true;
  write('#calibration-now', 'Measuring 30 revolutions or more. Keep the speed steady.');
  try {
    /** @type {CalibrationTrial} */
    const found = await send('POST', '/api/setup/calibration/trial');
    runId = found.runId;
    showTable(find('#trial-orders'), found.orders);
    showFindings(find('#trial-cautions'), found.cautions);
    trial.hidden = false;
  } finally {
    measure.disabled = false;
    await loadState();
  }
});

find('#accept-calibration').onclick = () => attempt(async () => {
  showState(await send('PUT', '/api/setup/calibration', { runId }));
  trial.hidden = true;
});

find('#discard-calibration').onclick = () => attempt(async () => {
  await send('DELETE', '/api/setup/calibration/trial');
  trial.hidden = true;
});

find('#drop-calibration').onclick = () => attempt(async () => showState(await send('DELETE', '/api/setup/calibration')));
