// Set-up's first step: listen to a port, and say what its numbers are.
import { attempt, get, onSubmit, send } from './api.js';
import { field, find, make, write } from './dom.js';
import { showFacts, showFindings } from './parts.js';
import { onState, save } from './setup-state.js';

const COLUMNS = {
  time_us: 'Time, µs',
  time_ms: 'Time, ms',
  time_s: 'Time, s',
  input: 'Input, counts',
  output: 'Output, counts',
  input_deg: 'Input, degrees',
  output_deg: 'Output, degrees',
  input_rad: 'Input, radians',
  output_rad: 'Output, radians',
  angle1_deg: 'Break angle 1, degrees',
  angle2_deg: 'Break angle 2, degrees',
  torque_nm: 'Torque, N·m',
  skip: 'Not used',
};

const form = find('#step-port', HTMLFormElement);

/** @type {DeviceSettings[]} */
let devices = [];
/** @type {DeviceSettings | undefined} */
let heard;

find('#find-ports').onclick = () => attempt(findPorts);
find('#use-port').onclick = () => attempt(usePort);
for (const name of ['port', 'protocol', 'baud']) {
  field(form, name).onchange = () => (find('#heard').hidden = true);
}

onSubmit(form, async () => {
  const [protocol, preset] = field(form, 'protocol').value.split(' ');
  const query = { port: field(form, 'port').value, protocol: protocol || null, preset, baud: field(form, 'baud').value.trim() || null };
  find('#heard').hidden = true;
  write('#port-hint', 'Listening. A board may take a few seconds to start.');
  try {
    showHeard(await send('POST', '/api/setup/listen', query));
  } finally {
    write('#port-hint', '');
  }
});

onState(({ settings }) => {
  devices = settings.devices;
  showDevices();
});

/** @param {HeardView} view */
function showHeard({ device, lines, facts, warnings }) {
  heard = device;
  write('#heard-lines', lines.join('\n') || 'The device answers.');
  showFacts(find('#heard-facts'), facts);
  showFindings(find('#heard-warnings'), warnings.map((text) => ({ tone: 'warning', text })));
  find('#heard-columns').replaceChildren(...(device.columns ?? []).map((column, n) => make(
    'select',
    { ariaLabel: `Number ${n + 1}` },
    ...Object.entries({ [column]: column, ...COLUMNS }).map(
      ([value, label]) => make('option', { value, selected: value === column }, label)),
  )));
  find('#heard').hidden = false;
}

/**
 * What a device measures, without the units.
 * @param {DeviceSettings} device
 */
function subjectsOf(device) {
  const columns = [device, ...(device.units ?? [])].flatMap((each) => each.columns ?? []);
  const subjects = device.protocol === 'simulator' ? ['input', 'output'] : columns.map((column) => column.toLowerCase().split('_')[0]);
  return subjects.filter((subject) => subject !== 'time' && subject !== 'skip');
}

async function usePort() {
  const device = { ...heard, columns: [...find('#heard-columns').querySelectorAll('select')].map((select) => select.value) };
  const subjects = subjectsOf(device);
  const kept = devices.filter((other) =>
    other.port !== device.port && other.protocol !== 'simulator' && !subjectsOf(other).some((subject) => subjects.includes(subject)));
  await change([...kept, device], 'encoders');
  find('#heard').hidden = true;
}

/**
 * A bench needs both shafts, so a list that lacks one waits here until the other is added.
 * @param {DeviceSettings[]} wanted
 * @param {string} nextStep
 */
async function change(wanted, nextStep) {
  const missing = ['input', 'output'].filter((shaft) => !wanted.flatMap(subjectsOf).includes(shaft));
  if (missing.length === 0) {
    await save({ devices: wanted }, nextStep);
  } else {
    devices = wanted;
    showDevices();
    write('#port-hint', `Not saved yet. Now listen to the port of the ${missing.join(' and the ')} encoder.`);
  }
}

function showDevices() {
  find('#devices').replaceChildren(...devices.map((device) => make(
    'li',
    { className: 'actions' },
    device.protocol === 'simulator' ? 'The simulated bench' : `${device.port}: ${subjectsOf(device).join(', ')}`,
    make('button', { type: 'button', hidden: !device.port,
      onclick: () => attempt(() => change(devices.filter((each) => each !== device), 'port')) }, 'Remove'),
  )));
}

export async function findPorts() {
  /** @type {{port: string, description: string | null}[]} */
  const ports = await get('/api/setup/ports');
  const choice = field(form, 'port');
  const chosen = choice.value;
  choice.replaceChildren(...ports.map(({ port, description }) =>
    make('option', { value: port, selected: port === chosen }, description ? `${description} (${port})` : port)));
  write('#port-hint', ports.length > 0 ? '' : 'No serial port was found. Plug the board in, and look again.');
}
