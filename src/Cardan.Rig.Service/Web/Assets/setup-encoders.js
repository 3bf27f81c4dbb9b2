// Set-up's second step: one turn by hand gives each encoder's counts and direction.
import { attempt, onSubmit, send } from './api.js';
import { find, write } from './dom.js';
import { EncoderEditor } from './encoders.js';
import { showFindings } from './parts.js';
import { onState, readings, save } from './setup-state.js';

/** @type {Shaft[]} */
const SHAFTS = ['input', 'output'];

// The service renews its readings four times a second.
export const SETTLING_MS = 400;

// Five minutes of turning, and well inside what a request may hold.
const MOST_READINGS = 1200;

const form = find('#step-encoders', HTMLFormElement);
const editor = new EncoderEditor(find('.geometry', HTMLElement, form));
const button = find('#hand-turn', HTMLButtonElement);

/** @type {Record<Shaft, number[]> | undefined} */
let seen;

onState(({ settings }) => editor.show(settings.channels));
onSubmit(form, () => save({ channels: editor.read() }, 'zero'));

button.onclick = () => attempt(async () => {
  button.disabled = true;
  await new Promise((resolve) => setTimeout(resolve, SETTLING_MS));
  button.disabled = false;
  const now = await readings();
  if (!now.input || !now.output) {
    throw new Error('An encoder sends nothing. Go back to Port.');
  }
  const finished = seen;
  seen ??= { input: [], output: [] };
  follow(now);
  showFindings(find('#hand-findings'), []);
  button.textContent = finished ? 'Start' : 'Done';
  write('#hand-hint', finished ? '' : 'Turn now.');
  if (finished) {
    seen = undefined;
    await interpret(finished);
  }
});

/** @param {Record<Shaft, number[]>} turn */
async function interpret(turn) {
  const typed = editor.read();
  /** @type {Finding[]} */
  const findings = [];
  for (const shaft of SHAFTS) {
    const name = shaft === 'input' ? 'Input' : 'Output';
    /** @type {HandTurn} */
    const found = await send('POST', '/api/setup/hand-turn', { shaft, readings: turn[shaft], turns: typed[shaft].gearRatio });
    if (found.certain) {
      editor.showOne(shaft, { countsPerRev: found.countsPerRev ?? typed[shaft].countsPerRev, wrap: found.wrap ?? typed[shaft].wrap });
    }
    editor.showOne(shaft, { reverse: found.reverse ?? typed[shaft].reverse });
    findings.push({ tone: found.certain ? 'good' : 'bad', text: `${name}: ${found.text}` });
  }
  showFindings(find('#hand-findings'), findings);
}

/** @param {Awaited<ReturnType<typeof readings>>} now */
export function follow(now) {
  for (const shaft of SHAFTS) {
    const value = now[shaft]?.value;
    if (seen && value !== undefined && value !== seen[shaft].at(-1)) {
      seen[shaft].push(value);
      // A turn that slow loses nothing with every second reading.
      seen[shaft] = seen[shaft].length > MOST_READINGS ? seen[shaft].filter((_, n) => n % 2 === 0) : seen[shaft];
    }
  }
}
