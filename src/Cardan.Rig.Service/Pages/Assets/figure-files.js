// A plot as files for a paper: SVG, PNG and CSV.
import { figureOf, literal } from './plot.js';

/**
 * @typedef {object} Paper
 * @property {number} widthMm
 * @property {number} heightMm
 * @property {string} font
 * @property {number} fontPt
 * @property {number} dpi
 * @property {string} legend below, left, right or none.
 * @property {boolean} grey
 * @property {boolean} grid
 * @property {boolean} decimalComma
 */

const PIXELS_PER_INCH = 96;
const MM_PER_INCH = 25.4;

// Okabe and Ito's colours, which colour-blind readers can tell apart. The first two, measured and theory, differ in grey too.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#000000', '#d55e00', '#56b4e9', '#777777'];
const GREYS = ['#808080', '#000000', '#555555', '#999999'];

const INSIDE = { orientation: 'v', y: 0.98, yanchor: 'top', bgcolor: '#fff' };

/** @type {Record<string, object>} */
const LEGEND_PLACES = {
  below: { x: 0.5, xanchor: 'center', y: 0, yref: 'container', yanchor: 'bottom' },
  left: { ...INSIDE, x: 0.02, xanchor: 'left' },
  right: { ...INSIDE, x: 0.98, xanchor: 'right' },
};

/**
 * @param {import('./plot.js').Plot} plot Its title may be empty.
 * @param {Paper} paper
 * @param {'svg' | 'png'} format
 * @returns {Promise<string>} The SVG's text, or the PNG in base 64.
 */
async function render(plot, paper, format) {
  const size = (paper.fontPt * PIXELS_PER_INCH) / 72;
  const font = { family: paper.font, size, color: '#000' };
  const { data, layout } = figureOf(plot, {
    font,
    text: '#000',
    grid: '#ddd',
    panel: '#fff',
    limit: paper.grey ? '#000' : '#b00000',
    palette: paper.grey ? GREYS : COLOURS,
    dashed: paper.grey ? '#000000' : undefined,
    scale: paper.grey ? [[0, '#f4f4f4'], [1, '#484848']] : 'Viridis',
    lineWidth: 1.3,
    paper: true,
  });
  const frame = { linecolor: '#000', linewidth: 0.8, mirror: true, ticks: 'inside', ticklen: 3, showgrid: paper.grid, gridwidth: 0.5,
    automargin: true };
  const titleHeight = plot.title ? 1.8 * size : 0;
  const styled = {
    ...layout,
    separators: paper.decimalComma ? ',\u2009' : '.\u2009',
    title: { text: literal(plot.title), font: { size }, x: 0.5, xref: 'paper', y: 1, yref: 'container', yanchor: 'top',
      pad: { t: 0.4 * size } },
    margin: { l: 2 * size, r: 1.2 * size, t: 0.6 * size + titleHeight, b: 2 * size },
    showlegend: layout.showlegend && paper.legend !== 'none',
    legend: { ...layout.legend, ...LEGEND_PLACES[paper.legend], font },
    xaxis: { ...layout.xaxis, ...frame, zeroline: false, title: { ...layout.xaxis.title, font } },
    yaxis: { ...layout.yaxis, ...frame, zeroline: paper.grid, title: { ...layout.yaxis.title, font } },
  };
  const [width, height] = [paper.widthMm, paper.heightMm].map((mm) => Math.round((mm * PIXELS_PER_INCH) / MM_PER_INCH));
  const scale = format === 'png' ? Math.round((paper.widthMm * paper.dpi) / MM_PER_INCH) / width : 1;
  return Plotly.toImage(
    { data, layout: styled }, { format, width, height, scale: scale + (format === 'png' ? 1e-6 : 0), imageDataOnly: true });
}

/**
 * With its size in millimetres and its text as text, so that a drawing program can edit it.
 * @param {import('./plot.js').Plot} plot
 * @param {Paper} paper
 */
export async function svgOf(plot, paper) {
  const drawing = new DOMParser().parseFromString(await render(plot, paper, 'svg'), 'image/svg+xml');
  drawing.documentElement.setAttribute('width', `${paper.widthMm}mm`);
  drawing.documentElement.setAttribute('height', `${paper.heightMm}mm`);
  return new Blob(['<?xml version="1.0" encoding="UTF-8"?>\n', new XMLSerializer().serializeToString(drawing)], { type: 'image/svg+xml' });
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) {
      crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
  }
  return ~crc >>> 0;
}

/**
 * A browser's PNG does not state its resolution, so a word processor would place it six times too large. A pHYs chunk states it.
 * @param {import('./plot.js').Plot} plot
 * @param {Paper} paper
 */
export async function pngOf(plot, paper) {
  const HEADER_BYTES = 33;
  const png = Uint8Array.from(atob(await render(plot, paper, 'png')), (letter) => letter.charCodeAt(0));
  const chunk = new Uint8Array(21);
  const fields = new DataView(chunk.buffer);
  const perMetre = Math.round((1000 * paper.dpi) / MM_PER_INCH);
  fields.setUint32(0, 9);
  chunk.set(new TextEncoder().encode('pHYs'), 4);
  fields.setUint32(8, perMetre);
  fields.setUint32(12, perMetre);
  fields.setUint8(16, 1);
  fields.setUint32(17, crc32(chunk.subarray(4, 17)));
  return new Blob([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)], { type: 'image/png' });
}

/**
 * @param {import('./plot.js').Plot} plot
 * @param {import('./plot.js').Series} series
 * @returns {[string, (number | null)[]][]}
 */
function columnsOf(plot, { name, style, x, y, z, error, xError }) {
  const named = name || (style === 'area' ? 'Range' : '');
  const heading = (/** @type {string} */ title) => (named ? `${named}: ${title}` : title);
  if (z) {
    return [
      [heading(plot.xTitle), y.flatMap(() => x)],
      [heading(plot.yTitle), y.flatMap((value) => x.map(() => value))],
      [heading(plot.zTitle ?? ''), z.flat()],
    ];
  }
  /** @type {[string, (number | null)[] | null | undefined][]} */
  const columns = [[plot.xTitle, x], [`± ${plot.xTitle}`, xError], [plot.yTitle, y], [`± ${plot.yTitle}`, error]];
  return columns.flatMap(([title, values]) => (values ? [[heading(title), values]] : []));
}

/**
 * The plotted points, with the columns of each series side by side.
 * @param {import('./plot.js').Plot} plot
 * @param {Paper} paper
 */
export function csvOf(plot, { decimalComma }) {
  // A spreadsheet would run a heading that starts like a formula.
  const text = (/** @type {string} */ heading) => `"${heading.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
  const number = (/** @type {number | null | undefined} */ value) =>
    typeof value === 'number' ? String(Number(value.toPrecision(10))).replace('.', decimalComma ? ',' : '.') : '';
  const columns = plot.series.filter((series) => series.y.some((y) => y !== null)).flatMap((series) => columnsOf(plot, series));
  const length = Math.max(0, ...columns.map(([, values]) => values.length));
  const rows =
    [columns.map(([heading]) => text(heading)), ...Array.from({ length }, (_, row) => columns.map(([, values]) => number(values[row])))];
  return new Blob(['\ufeff', ...rows.map((cells) => `${cells.join(decimalComma ? ';' : ',')}\r\n`)], { type: 'text/csv' });
}
