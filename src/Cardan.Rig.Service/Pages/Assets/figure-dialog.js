// The dialog that makes a plot into a figure for a paper. Its preview is the very SVG that it saves.
import { make, recall, remember, typedNumber } from './dom.js';
import { csvOf, pngOf, svgOf } from './figure-files.js';
import { needsLegend } from './plot.js';
import { axisOf, factorTo, rescaled } from './units.js';

const WIDTHS =
  { 90: 'One column, 90 mm', 85: 'One column, 85 mm', 140: '1½ columns, 140 mm', 170: 'Two columns, 170 mm', 190: 'Two columns, 190 mm' };
const FONTS = { 'Arial, Helvetica, sans-serif': 'Arial', "'Times New Roman', Times, serif": 'Times' };
const UNIT_FORMS = { ', #': 'ω, rad/s', ' (#)': 'ω (rad/s)', ' [#]': 'ω [rad/s]' };
const LEGENDS = { below: 'Below', left: 'Top left', right: 'Top right', none: 'None' };
const RESOLUTIONS = { 300: '300 dpi', 600: '600 dpi', 1200: '1200 dpi' };

/**
 * A control whose value is kept from one figure to the next, so that a paper's figures match.
 * @template {HTMLInputElement | HTMLSelectElement} Control
 * @param {string} key
 * @param {Control} control
 */
function kept(key, control) {
  const before = recall(`figure ${key}`);
  const box = control instanceof HTMLInputElement && control.type === 'checkbox' ? control : undefined;
  if (before !== null && box) {
    box.checked = before === 'true';
  } else if (before !== null) {
    control.value = before;
  }
  control.addEventListener('change', () => remember(`figure ${key}`, String(box ? box.checked : control.value)));
  return control;
}

/**
 * @param {string} ariaLabel
 * @param {Record<string, string>} choices
 * @param {string} chosen
 */
function choice(ariaLabel, choices, chosen) {
  const options = Object.entries(choices).map(([value, label]) => make('option', { value, selected: value === chosen }, label));
  return make('select', { ariaLabel }, ...options);
}

/**
 * @param {string} ariaLabel
 * @param {string} value
 */
function textBox(ariaLabel, value) {
  return make('input', { type: 'text', ariaLabel, value, maxLength: 200 });
}

/**
 * @param {HTMLInputElement} input
 * @param {number} min
 * @param {number} max
 */
function bounded(input, min, max) {
  const value = typedNumber(input);
  if (value < min || value > max) {
    throw new Error(`${input.ariaLabel}: give ${min} to ${max}.`);
  }
  return value;
}

/**
 * @param {string} label
 * @param {...(Node | string)} controls
 */
function settingRow(label, ...controls) {
  return make('div', { className: 'setting' }, make('span', {}, label), make('div', {}, ...controls));
}

/**
 * The unit is chosen and never typed, so the title cannot name another one than the numbers have.
 * @param {string} label
 * @param {string} title
 */
function axisControls(label, title) {
  const axis = axisOf(title);
  const quantity = textBox(`${label} title`, axis.quantity);
  const units = Object.fromEntries(Object.keys(axis.kind).map((each) => [each, each]));
  const unit = kept(`unit ${axis.unit}`, choice(`${label} unit`, units, axis.unit));
  unit.hidden = axis.unit === '';
  return {
    row: settingRow(label, quantity, unit),
    factor: () => factorTo(axis, unit.value),
    title: (/** @type {string} */ form) => quantity.value + (unit.value && form.replace('#', unit.value)),
  };
}

function paperControls() {
  const tick = (/** @type {string} */ key, /** @type {boolean} */ checked) => kept(key, make('input', { type: 'checkbox', checked }));
  const width = kept('width', textBox('Width in mm', '90'));
  const height = kept('height', textBox('Height in mm', '65'));
  const columns = choice('Column width', { ...WIDTHS, '': 'Another width' }, '');
  const font = kept('font', choice('Font', FONTS, ''));
  const size = kept('size', textBox('Font size in pt', '8'));
  const dpi = kept('dpi', choice('PNG resolution', RESOLUTIONS, '600'));
  const legend = kept('legend', choice('Legend', LEGENDS, 'below'));
  const [grey, grid, comma] = [tick('grey', false), tick('grid', true), tick('comma', false)];
  const matchColumns = () => (columns.value = width.value in WIDTHS ? width.value : '');
  matchColumns();
  width.oninput = matchColumns;
  columns.oninput = () => {
    width.value = columns.value || width.value;
    width.dispatchEvent(new Event('change'));
  };
  return {
    rows: [
      settingRow('Width', columns),
      settingRow('Size', width, '×', height, 'mm'),
      settingRow('Font', font, size, 'pt'),
      settingRow('Legend', legend),
      settingRow('PNG', dpi),
      settingRow('', make('label', {}, grey, 'Grey'), make('label', {}, grid, 'Grid'), make('label', {}, comma, 'Decimal comma')),
    ],
    /** @returns {import('./figure-files.js').Paper} */
    read: () => ({
      widthMm: bounded(width, 40, 300),
      heightMm: bounded(height, 30, 300),
      font: font.value,
      fontPt: bounded(size, 5, 24),
      dpi: Number(dpi.value),
      legend: legend.value,
      grey: grey.checked,
      grid: grid.checked,
      decimalComma: comma.checked,
    }),
  };
}

/** @param {import('./plot.js').Plot} plot */
function contentControls(plot) {
  const title = textBox('Title', plot.title);
  const [x, y, z] =
    [axisControls('Horizontal', plot.xTitle), axisControls('Vertical', plot.yTitle), axisControls('Colour', plot.zTitle ?? '')];
  const form = kept('unit form', choice('Form of the units', UNIT_FORMS, ''));
  const curves = plot.series.map((series) => ({
    series,
    shown: make('input', { type: 'checkbox', checked: true, ariaLabel: `Show ${series.name || series.style}` }),
    name: Object.assign(textBox(`Name of ${series.name || series.style}`, series.name), { placeholder: 'Not in the legend' }),
  }));
  const limits = make('input', { type: 'checkbox', checked: true });
  const hasLimits = Boolean(plot.levels?.length || plot.marks?.length);
  title.placeholder = 'None';
  z.row.hidden = !plot.zTitle;
  return {
    rows: [settingRow('Title', title), x.row, y.row, z.row, settingRow('Units as', form)],
    curveRows: [
      ...curves.filter(({ series }) => !series.z).map(({ shown, name }, n) => settingRow(n === 0 ? 'Curves' : '', shown, name)),
      ...(hasLimits ? [settingRow('', make('label', {}, limits, 'Limits and marks'))] : []),
    ],
    read() {
      // A curve keeps its colour when one before it is left out.
      const series = curves.flatMap((curve, n) =>
        (curve.shown.checked ? [{ ...curve.series, name: curve.name.value, colour: curve.series.colour ?? n }] : []));
      const edited = { ...plot, series, ...(!limits.checked && { levels: [], marks: [] }) };
      return {
        ...rescaled(edited, { x: x.factor(), y: y.factor(), z: z.factor() }),
        title: title.value.trim(),
        xTitle: x.title(form.value),
        yTitle: y.title(form.value),
        zTitle: z.title(form.value),
        legend: needsLegend(edited),
      };
    },
  };
}

/**
 * @param {Blob} file
 * @param {string} name
 */
function download(file, name) {
  const href = URL.createObjectURL(file);
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {import('./plot.js').Plot} plot */
function openFigure(plot) {
  const [content, paper] = [contentControls(plot), paperControls()];
  const preview = make('img', { alt: 'The figure' });
  const problem = make('p', { className: 'problem', role: 'alert' });
  const reporting = async (/** @type {() => Promise<void>} */ action) => {
    try {
      problem.textContent = '';
      await action();
    } catch (error) {
      problem.textContent = error instanceof Error ? error.message : String(error);
    }
  };

  let edits = 0;
  const refresh = () => reporting(async () => {
    const edit = ++edits;
    const svg = await svgOf(content.read(), paper.read());
    if (edit === edits) {
      URL.revokeObjectURL(preview.src);
      preview.src = URL.createObjectURL(svg);
    }
  });

  const saves = Object.entries({ svg: svgOf, png: pngOf, csv: csvOf }).map(([extension, write]) => {
    const onclick = () => reporting(async () => {
      const edited = content.read();
      const name = (edited.title || plot.title).replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '').slice(0, 60);
      download(await write(edited, paper.read()), `${name || 'figure'}.${extension}`);
    });
    return make('button', { className: extension === 'svg' ? 'primary' : '', onclick }, `Save ${extension.toUpperCase()}`);
  });

  const dialog = make('dialog', { className: 'figure-dialog', ariaLabel: 'Figure for a paper' });
  dialog.append(
    make('div', { className: 'preview' }, preview),
    make('div', { className: 'settings', oninput: refresh }, ...content.rows, ...paper.rows, ...content.curveRows),
    make('div', { className: 'saves' }, problem, ...saves, make('button', { onclick: () => dialog.close() }, 'Close')),
  );
  dialog.onclose = () => {
    URL.revokeObjectURL(preview.src);
    dialog.remove();
  };
  document.body.append(dialog);
  dialog.showModal();
  void refresh();
}

/** @param {() => import('./plot.js').Plot | undefined} shown The plot as it is when the button is pressed. */
export function figureButton(shown) {
  const onclick = () => {
    const plot = shown();
    if (plot) {
      openFigure(plot);
    }
  };
  return make('button', { type: 'button', className: 'figure-button', title: 'Save as SVG, PNG or CSV', onclick }, 'Figure');
}
