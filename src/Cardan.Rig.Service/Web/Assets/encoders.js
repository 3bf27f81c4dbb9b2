// A form for the two shaft encoders, with a column for each.
import { make, numberInput, typedNumber, typedNumberOrNull } from './dom.js';

/** @param {string} shaft */
function controlsOf(shaft) {
  const tick = (/** @type {string} */ label) => make('input', { type: 'checkbox', ariaLabel: `${label}, ${shaft}` });
  return {
    countsPerRev: numberInput(`Counts per turn, ${shaft}`, null),
    reverse: tick('Counts backwards'),
    wrap: Object.assign(numberInput(`Starts again after, ${shaft}`, null), { placeholder: 'found' }),
    gearRatio: numberInput(`Gear ratio, ${shaft}`, null),
    keepsZero: tick('Keeps its zero'),
  };
}

/** @type {[keyof ReturnType<typeof controlsOf>, string, string][]} */
const ROWS = [
  ['countsPerRev', 'Counts per turn', "Of the encoder's own shaft: four times its lines"],
  ['reverse', 'Counts backwards', 'When the shaft turns forward'],
  ['wrap', 'Starts again after', 'Such as 65536 for a 16-bit counter'],
  ['gearRatio', 'Gear ratio', "The encoder's turns for one turn of the shaft"],
  ['keepsZero', 'Keeps its zero', 'After a power cut: an absolute encoder, or one whose index pulse is wired'],
];

export class EncoderEditor {
  #controls = { input: controlsOf('input'), output: controlsOf('output') };

  /** @param {HTMLElement} element */
  constructor(element) {
    const head =
      make('tr', {}, make('th', {}, 'Encoder'), ...['Input', 'Output'].map((shaft) => make('th', { className: 'number' }, shaft)));
    const rows = ROWS.map(([key, label, title]) => make(
      'tr',
      { title },
      make('th', {}, label),
      ...Object.values(this.#controls).map((controls) => make('td', {}, controls[key])),
      make('td', { className: 'hint' }, title),
    ));
    element.replaceChildren(make('table', {}, make('thead', {}, head), make('tbody', {}, ...rows)));
  }

  /** @param {Channels} channels */
  show(channels) {
    this.showOne('input', channels.input);
    this.showOne('output', channels.output);
  }

  /**
   * @param {Shaft} shaft
   * @param {Partial<EncoderSettings>} settings What is left out stays as it is.
   */
  showOne(shaft, settings) {
    for (const [key] of ROWS.filter((row) => row[0] in settings)) {
      Object.assign(
        this.#controls[shaft][key],
        typeof settings[key] === 'boolean' ? { checked: settings[key] } : { value: String(settings[key] ?? '') });
    }
  }

  /** @returns {Channels} */
  read() {
    const one = (/** @type {ReturnType<typeof controlsOf>} */ controls) => ({
      countsPerRev: typedCount(controls.countsPerRev),
      reverse: controls.reverse.checked,
      wrap: typedNumberOrNull(controls.wrap) && typedCount(controls.wrap),
      gearRatio: typedNumber(controls.gearRatio),
      keepsZero: controls.keepsZero.checked,
    });
    return { input: one(this.#controls.input), output: one(this.#controls.output) };
  }
}

/**
 * "20,000" would otherwise be read as twenty.
 * @param {HTMLInputElement} input
 */
function typedCount(input) {
  if (!/^\s*\d+\s*$/.test(input.value)) {
    throw new Error(`${input.ariaLabel}: type a whole number with digits only, as in 20000.`);
  }
  return Number(input.value);
}
