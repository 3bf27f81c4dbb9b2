// A form for a driveline's geometry, with a column for each joint.
import { make, numberInput, typedNumber, typedNumberOrNull } from './dom.js';

const MOST_JOINTS = 8;
const USUAL_DAMPING = 0.02;

/** @type {{key: keyof JointSettings, label: string, betweenJoints?: boolean}[]} */
const ROWS = [
  { key: 'angleDeg', label: 'Break angle γ' },
  { key: 'phaseDeg', label: 'Yoke phase ψ', betweenJoints: true },
  { key: 'planeDeg', label: 'Bend plane η', betweenJoints: true },
  { key: 'inputTrunnionDeg', label: 'Input trunnion μ1' },
  { key: 'outputTrunnionDeg', label: 'Output trunnion μ2' },
  { key: 'crossErrorDeg', label: 'Cross error χ' },
];

/** @type {JointSettings} */
const STRAIGHT = { angleDeg: 0, phaseDeg: 0, planeDeg: 0, inputTrunnionDeg: 90, outputTrunnionDeg: 90, crossErrorDeg: 0 };

export class GeometryEditor {
  /** @type {DrivelineSettings} */
  #driveline = { joints: [], inputZeroDeg: null };
  /** @type {HTMLInputElement[][]} */
  #joints = [];
  #zero = numberInput('Input zero', null);
  #stiffness = Object.assign(numberInput('Stiffness', null), { placeholder: 'rigid' });
  #damping = numberInput('Damping ratio', null);
  #backlash = Object.assign(numberInput('Backlash', null), { placeholder: 'none' });
  #element;
  #changed;

  /**
   * @param {HTMLElement} element
   * @param {() => void} [changed]
   */
  constructor(element, changed) {
    this.#changed = changed;
    element.oninput = () => changed?.();
    this.#element = element;
    this.#zero.placeholder = 'fitted';
  }

  /** @param {DrivelineSettings} driveline */
  show(driveline) {
    this.#driveline = driveline;
    this.#joints = [];
    this.#zero.value = String(driveline.inputZeroDeg ?? '');
    this.#stiffness.value = String(driveline.stiffnessNmPerRad ?? '');
    this.#damping.value = String(driveline.dampingRatio ?? USUAL_DAMPING);
    this.#backlash.value = String(driveline.backlashDeg || '');
    driveline.joints.forEach((joint) => this.#add(joint));
    this.#build();
  }

  /**
   * What the form has no field for, such as a sleeve, stays as it was.
   * @returns {DrivelineSettings}
   */
  read() {
    return {
      ...this.#driveline,
      joints: this.#joints.map(
        (inputs) => ({ ...STRAIGHT, ...Object.fromEntries(ROWS.map(({ key }, row) => [key, typedNumber(inputs[row])])) })),
      inputZeroDeg: typedNumberOrNull(this.#zero),
      stiffnessNmPerRad: typedNumberOrNull(this.#stiffness),
      dampingRatio: typedNumberOrNull(this.#damping) ?? USUAL_DAMPING,
      backlashDeg: typedNumberOrNull(this.#backlash) ?? 0,
    };
  }

  /** @param {JointSettings} joint */
  #add(joint) {
    this.#joints.push(ROWS.map(({ key, label }) => numberInput(`${label} of joint ${this.#joints.length + 1}`, joint[key])));
  }

  #build() {
    const joints = this.#joints;
    const button = (/** @type {string} */ label, /** @type {boolean} */ disabled, /** @type {() => void} */ change) =>
      make('button', { type: 'button', disabled, onclick: () => (change(), this.#build()) }, label);
    const head =
      make('tr', {}, make('th', {}, 'In degrees'), ...joints.map((_, n) => make('th', { className: 'number' }, `Joint ${n + 1}`)));
    const rows = ROWS.map(({ label, betweenJoints }, row) => make(
      'tr',
      { hidden: Boolean(betweenJoints) && joints.length === 1 },
      make('th', {}, label),
      ...joints.map((inputs, n) => make('td', {}, betweenJoints && n === 0 ? '' : inputs[row])),
    ));
    const line = (/** @type {string} */ label, /** @type {HTMLElement} */ input) =>
      make('tr', {}, make('th', {}, label), make('td', {}, input));
    const shaft = [line('Stiffness, N·m/rad', this.#stiffness), line('Damping ratio', this.#damping), line('Backlash, °', this.#backlash)];
    this.#element.replaceChildren(
      make('table', {}, make('thead', {}, head), make('tbody', {}, ...rows, line('Input zero', this.#zero))),
      make('details', { open: Boolean(this.#stiffness.value) },
        make('summary', {}, 'Elastic shaft'), make('table', {}, make('tbody', {}, ...shaft))),
      make(
        'div',
        { className: 'actions' },
        button('Add joint', joints.length === MOST_JOINTS, () => this.#add(STRAIGHT)),
        button('Remove last', joints.length === 1, () => joints.pop()),
      ),
    );
    this.#changed?.();
  }
}
