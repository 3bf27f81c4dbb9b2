// The units that an axis can be given in. An axis's title ends in its unit, as in "ω, rad/s".

const DEGREE = Math.PI / 180;
const POUND_FORCE = 4.4482216152605;

/**
 * Each unit in those of the first of its kind.
 * @type {Record<string, number>[]}
 */
const KINDS = [
  { 'rad': 1, 'mrad': 1e-3, 'µrad': 1e-6, '°': DEGREE, 'arcmin': DEGREE / 60, 'arcsec': DEGREE / 3600, 'rev': 2 * Math.PI },
  { 'rad/s': 1, 'rpm': Math.PI / 30, 'min⁻¹': Math.PI / 30, '°/s': DEGREE, 'rev/s': 2 * Math.PI },
  { 'rad/s²': 1, 'krad/s²': 1e3, '°/s²': DEGREE, 'rpm/s': Math.PI / 30 },
  { 'N·m': 1, 'N·mm': 1e-3, 'kN·m': 1e3, 'kgf·m': 9.80665, 'lbf·ft': POUND_FORCE * 0.3048, 'lbf·in': POUND_FORCE * 0.0254 },
  { 's': 1, 'ms': 1e-3, 'min': 60, 'h': 3600 },
  { 'Hz': 1, 'kHz': 1e3 },
  { 'mm': 1, 'm': 1e3, 'in': 25.4 },
];

/**
 * @typedef {object} Axis
 * @property {string} quantity
 * @property {string} unit Empty where the title ends in none that is known.
 * @property {Record<string, number>} kind
 */

/**
 * @param {string} title
 * @returns {Axis}
 */
export function axisOf(title) {
  const [, quantity, unit] = /^(.*), ([^,]+)$/s.exec(title) ?? [];
  const kind = KINDS.find((units) => Object.hasOwn(units, unit));
  return kind ? { quantity, unit, kind } : { quantity: title, unit: '', kind: {} };
}

/**
 * What an axis's values are multiplied by to give them in another unit.
 * @param {Axis} axis
 * @param {string} unit
 */
export function factorTo(axis, unit) {
  return unit === axis.unit ? 1 : axis.kind[axis.unit] / axis.kind[unit];
}

/**
 * @param {import('./plot.js').Plot} plot
 * @param {{x: number, y: number, z: number}} factors
 * @returns {import('./plot.js').Plot}
 */
export function rescaled(plot, { x, y, z }) {
  const times = (/** @type {(number | null)[]} */ values, /** @type {number} */ factor) => values.map((value) => value && value * factor);
  const range = (/** @type {[number, number] | null | undefined} */ ends, /** @type {number} */ factor) =>
    ends && /** @type {[number, number]} */ (times(ends, factor));
  return {
    ...plot,
    series: plot.series.map((series) => ({
      ...series,
      x: times(series.x, x),
      y: times(series.y, y),
      error: series.error && times(series.error, y),
      xError: series.xError && times(series.xError, x),
      z: series.z?.map((row) => times(row, z)),
    })),
    xTickStep: x === 1 ? plot.xTickStep : null,
    xRange: range(plot.xRange, x),
    yRange: range(plot.yRange, y),
    zRange: range(plot.zRange, z),
    marks: plot.marks?.map((mark) => ({ ...mark, at: mark.at * x })),
    // A level's label may end in its value, as in "limit 300".
    levels: plot.levels?.map(({ at, label }) => ({
      at: at * y,
      label: y === 1 ? label : label.replace(/ -?[\d.]+$/, (value) => ` ${Number((Number(value) * y).toPrecision(4))}`),
    })),
  };
}
