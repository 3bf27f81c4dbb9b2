// A driveline drawn to its numbers, at φ = 0: in an oblique view whose first bend plane is the page, and along each shaft between joints.

/** @typedef {number[]} Vector */

const SHAFT = 150;
const ARM = 30;
const YOKE = 46;
const DEGREE = Math.PI / 180;
const INKS = ['var(--measured)', 'var(--good)'];

/** @param {...[number, Vector]} terms */
const sum = (...terms) => [0, 1, 2].map((axis) => terms.reduce((total, [factor, vector]) => total + factor * vector[axis], 0));
const cross = (/** @type {Vector} */ a, /** @type {Vector} */ b) => [1, 2, 0].map((n) => a[n] * b[(n + 1) % 3] - a[(n + 1) % 3] * b[n]);
const unit = (/** @type {Vector} */ a) => sum([1 / Math.hypot(...a), a]);
const flat = (/** @type {Vector} */ [x, y, z]) => [x + 0.34 * z, -y + 0.4 * z];

/**
 * @param {Vector} vector At right angles to the axis.
 * @param {Vector} axis
 * @param {number} degrees
 */
const turned = (vector, axis, degrees) => sum([Math.cos(degrees * DEGREE), vector], [Math.sin(degrees * DEGREE), cross(axis, vector)]);

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...children);
  return element;
}

/** Collects lines and labels, and the box that holds them. */
class Sheet {
  /** @type {SVGElement[]} */
  #shapes = [];
  /** @type {number[][]} */
  #corners = [];

  /**
   * @param {number[][]} points
   * @param {Record<string, string | number>} look
   */
  line(points, look) {
    this.#corners.push(...points);
    this.#shapes.push(
      shape('polyline', { points: points.map((point) => point.map((value) => value.toFixed(1))).join(' '), fill: 'none', ...look }));
  }

  /**
   * @param {number[]} point
   * @param {string} text
   * @param {string} [fill]
   */
  label([x, y], text, fill = 'var(--text)') {
    this.#corners.push([x - 3.6 * text.length, y - 12], [x + 3.6 * text.length, y + 6]);
    this.#shapes.push(shape('text', { x: x.toFixed(1), y: y.toFixed(1), fill }, text));
  }

  get bottom() {
    return Math.max(...this.#corners.map(([, y]) => y));
  }

  /** @param {string} description */
  toSvg(description) {
    const [xs, ys] = [0, 1].map((axis) => this.#corners.map((corner) => corner[axis]));
    const [left, top] = [Math.min(...xs) - 10, Math.min(...ys) - 10];
    const viewBox = [left, top, Math.max(...xs) + 10 - left, Math.max(...ys) + 10 - top].map(Math.round).join(' ');
    const look = { 'stroke-linecap': 'round', 'stroke-linejoin': 'round', 'text-anchor': 'middle', 'font-size': 13 };
    return shape('svg', { viewBox, role: 'img', 'aria-label': description, ...look }, ...this.#shapes);
  }
}

const GUIDE = { stroke: 'var(--muted)', 'stroke-width': 1, 'stroke-dasharray': '6 4' };
const ANGLE = { stroke: 'var(--theory)', 'stroke-width': 1.8 };

/** @param {(share: number) => number[]} point */
const curve = (point) => Array.from({ length: 33 }, (_, n) => point(n / 32));

/**
 * Where each joint is, with its shafts' directions, its two trunnion axes, and the side that it bends toward.
 * @param {JointSettings[]} joints
 */
function place(joints) {
  let [centre, into, bend, driving] = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 1, 0]];
  return joints.map((joint, n) => {
    const [cos, sin] = [Math.cos(joint.angleDeg * DEGREE), Math.sin(joint.angleDeg * DEGREE)];
    const out = sum([cos, into], [sin, bend]);
    const driven = unit(cross(out, driving));
    const placed = { centre, into, out, bend, driving, driven, angleDeg: joint.angleDeg };
    // With η = 0 the next joint bends back, which makes a Z.
    bend = turned(sum([sin, into], [-cos, bend]), out, joints[n + 1]?.planeDeg ?? 0);
    driving = turned(driven, out, joints[n + 1]?.phaseDeg ?? 0);
    centre = sum([1, centre], [1.5 * SHAFT, out]);
    into = out;
    return placed;
  });
}

/**
 * @param {Sheet} sheet
 * @param {Vector} centre
 * @param {Vector} away From the joint, along the yoke's shaft.
 * @param {Vector} trunnion
 * @param {number} length
 * @param {string} stroke
 */
function drawYoke(sheet, centre, away, trunnion, length, stroke) {
  const at = (/** @type {number} */ along, /** @type {number} */ across) => flat(sum([1, centre], [along, away], [across, trunnion]));
  sheet.line([at(YOKE, 0), at(length, 0)], { stroke, 'stroke-width': 10 });
  sheet.line(curve((share) => at(YOKE * Math.sin(Math.PI * share) ** 0.6, ARM * Math.cos(Math.PI * share))), { stroke, 'stroke-width': 6 });
  sheet.line([at(0, ARM), at(0, -ARM)], { stroke: 'var(--text)', 'stroke-width': 3 });
}

/**
 * Seen from the motor, where increasing φ is clockwise.
 * @param {Sheet} sheet
 * @param {number[]} centre
 * @param {number} degrees
 * @param {string[]} captions
 */
function drawDial(sheet, [x, y], degrees, captions) {
  const at = (/** @type {number} */ radius, /** @type {number} */ angle) =>
    [x + radius * Math.sin(angle * DEGREE), y - radius * Math.cos(angle * DEGREE)];
  sheet.line(curve((share) => at(ARM, 360 * share)), { stroke: 'var(--muted)', 'stroke-width': 1 });
  sheet.line([at(1.25 * ARM, 0), at(ARM, 180)], GUIDE);
  sheet.line([at(1.25 * ARM, degrees), at(ARM, degrees + 180)], { stroke: 'var(--text)', 'stroke-width': 2.5 });
  sheet.line(curve((share) => at(1.15 * ARM, degrees * share)), ANGLE);
  captions.forEach((text, n) => sheet.label([x, y + 1.9 * ARM + 16 * n], text, n === 0 ? 'var(--theory)' : 'var(--muted)'));
}

/**
 * @param {Sheet} sheet
 * @param {JointSettings[]} joints
 * @param {(angleDeg: number, n: number) => string} name
 */
function drawShafts(sheet, joints, name) {
  const placed = place(joints);
  placed.forEach(({ centre, into, out, bend, driving, driven, angleDeg }, n) => {
    const inPlane = (/** @type {number} */ radius, /** @type {number} */ degrees) =>
      flat(sum([1, centre], [radius * Math.cos(degrees * DEGREE), into], [radius * Math.sin(degrees * DEGREE), bend]));
    sheet.line([flat(centre), inPlane(0.85 * SHAFT, 0)], GUIDE);
    drawYoke(sheet, centre, sum([-1, into]), driving, n === 0 ? SHAFT : 0.75 * SHAFT, INKS[n % 2]);
    drawYoke(sheet, centre, out, driven, n === joints.length - 1 ? SHAFT : 0.75 * SHAFT, INKS[(n + 1) % 2]);
    sheet.line(curve((share) => inPlane(0.7 * SHAFT, angleDeg * share)), ANGLE);
    const [x, y] = inPlane(0.7 * SHAFT, 0);
    sheet.label([x, y + (inPlane(SHAFT, 45)[1] < inPlane(SHAFT, 0)[1] ? 24 : -16)], name(angleDeg, n), 'var(--theory)');
  });
  const { centre, out } = placed[placed.length - 1];
  sheet.label([-0.8 * SHAFT, -14], 'Motor', 'var(--muted)');
  const [x, y] = flat(sum([1, centre], [SHAFT, out]));
  sheet.label([x + 34, y + 4], 'Output', 'var(--muted)');
}

/** @param {JointSettings[]} joints */
export function drawDriveline(joints) {
  const sheet = new Sheet();
  const index = (/** @type {number} */ n) => (joints.length > 1 ? String.fromCharCode('₁'.charCodeAt(0) + n) : '');
  drawShafts(sheet, joints, (angleDeg, n) => `γ${index(n)} = ${angleDeg}°`);
  const y = sheet.bottom + 2.2 * ARM;
  joints.slice(1).forEach(({ phaseDeg, planeDeg }, n) => {
    const x = 2.3 * SHAFT * n + 0.2 * SHAFT;
    const layout = { 0: ', Z', 180: ', W' }[Math.abs(planeDeg)] ?? '';
    drawDial(sheet, [x, y], phaseDeg, [`ψ${index(n + 1)} = ${phaseDeg}°`, 'from yoke to yoke,', 'seen from the motor']);
    drawDial(sheet, [x + 1.15 * SHAFT, y], planeDeg, [`η${index(n + 1)} = ${planeDeg}°${layout}`, 'from plane to plane']);
  });
  return sheet.toSvg('The shafts and joints at these angles');
}

/** The first joint where the input's angle is zero. */
export function drawZero() {
  const sheet = new Sheet();
  const [left, right, top, bottom] = [-1.1 * SHAFT, 1.45 * SHAFT, -0.72 * SHAFT, 0.45 * SHAFT];
  sheet.line([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], { ...GUIDE, fill: 'var(--raised)' });
  sheet.label([0.55 * SHAFT, bottom - 9], 'The bend plane, in which both shafts lie', 'var(--muted)');
  drawShafts(sheet, [{ angleDeg: 25, phaseDeg: 0, planeDeg: 0, inputTrunnionDeg: 90, outputTrunnionDeg: 90, crossErrorDeg: 0 }], () => 'γ');
  sheet.line([[0, -2.1 * ARM], [0, 1.45 * ARM]], { ...ANGLE, 'stroke-dasharray': '10 4 2 4' });
  sheet.label([0, -2.9 * ARM], "φ = 0: the motor yoke's trunnion axis", 'var(--theory)');
  sheet.label([0, -2.9 * ARM + 16], 'lies in the bend plane', 'var(--theory)');
  return sheet.toSvg("The motor's yoke with its trunnion axis in the bend plane");
}
