// Draws a plot that is given as data (Plot.cs). It imports nothing, because standalone pages carry it inline.

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {(number | null)[]} x
 * @property {(number | null)[]} y A null leaves a hole.
 * @property {'line' | 'dashed' | 'points' | 'bars' | 'area' | 'contour' | 'surface'} [style]
 * @property {number | null} [colour] A place in the palette.
 * @property {number[] | null} [error]
 * @property {(number | null)[][] | null} [z]
 */

/** @typedef {{at: number, label: string}} Mark */

/**
 * @typedef {object} Plot
 * @property {string} title
 * @property {string} xTitle
 * @property {string} yTitle
 * @property {Series[]} series
 * @property {string | null} [zTitle]
 * @property {boolean} [logY]
 * @property {boolean} [equalAxes]
 * @property {number | null} [xTickStep]
 * @property {[number, number] | null} [xRange]
 * @property {[number, number] | null} [yRange]
 * @property {boolean} [fromZero]
 * @property {Mark[]} [levels]
 * @property {Mark[]} [marks]
 * @property {boolean} [legend] False where the page has its own.
 * @property {boolean} [zoomsTimeOnly]
 */

/** @typedef {ReturnType<typeof themeOf>} Theme */

/**
 * plotly.js reads tags and entities in any label.
 * @param {string} text
 */
function literal(text) {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** @param {HTMLElement} element */
function themeOf(element) {
  const style = getComputedStyle(element);
  const value = (/** @type {string} */ name) => style.getPropertyValue(name).trim();
  return {
    font: { family: style.fontFamily, size: Math.round(0.86 * parseFloat(style.fontSize)), color: value('--muted') },
    text: value('--text'),
    grid: value('--grid'),
    panel: value('--panel'),
    limit: value('--bad'),
    palette: value('--palette').split(/\s*,\s*/),
  };
}

/**
 * @param {Series} series
 * @param {string} color
 * @param {Plot} plot
 * @returns {object}
 */
function traceOf(series, color, plot) {
  const trace = {
    name: literal(series.name),
    showlegend: series.name !== '',
    x: series.x,
    y: series.y,
    error_y: series.error ? { array: series.error, color: series.style === 'bars' ? '#888' : color, thickness: 1, width: 3 } : undefined,
  };
  const field = { z: series.z, showlegend: false, colorscale: 'Viridis', colorbar: { title: { text: literal(plot.zTitle ?? ''), side: 'right' } } };
  switch (series.style) {
    case 'points':
      return { ...trace, mode: 'markers', marker: { color, size: series.x.length > 40 ? 4 : 8 } };
    case 'bars':
      return { ...trace, type: 'bar', marker: { color } };
    case 'area':
      return { ...trace, mode: 'lines', fill: 'toself', fillcolor: `${color}30`, line: { color, width: 0.5 }, hoverinfo: 'skip' };
    case 'contour':
    case 'surface':
      return { ...trace, ...field, type: series.style === 'surface' && document.createElement('canvas').getContext('webgl') ? 'surface' : 'contour' };
    default:
      return { ...trace, mode: 'lines', line: { color, width: 1.8, dash: series.style === 'dashed' ? '5px,6px' : 'solid' } };
  }
}

/**
 * The limits and moments of a plot, as lines across it.
 * @param {Plot} plot
 * @param {Theme} theme
 */
function shapesOf(plot, theme) {
  const line = (/** @type {Mark} */ mark, /** @type {string} */ color) => ({
    type: 'line',
    line: { color, width: 1, dash: '3px,3px' },
    label: { text: literal(mark.label), textposition: 'end', textangle: 0, font: { ...theme.font, color } },
  });
  return [
    ...(plot.levels ?? []).map((mark) => {
      const shape = line(mark, theme.limit);
      const label = { ...shape.label, textposition: 'start', xanchor: 'left', yanchor: 'top' };
      return { ...shape, label, xref: 'paper', x0: 0, x1: 1, y0: mark.at, y1: mark.at };
    }),
    ...(plot.marks ?? []).map((mark) => {
      const shape = line(mark, theme.text);
      return { ...shape, label: { ...shape.label, xanchor: 'left', yanchor: 'top' }, yref: 'paper', y0: 0, y1: 1, x0: mark.at, x1: mark.at };
    }),
  ];
}

/**
 * Draws a plot, or brings the one already in the element up to date.
 * @param {HTMLElement} element
 * @param {Plot} plot
 */
export function draw(element, plot) {
  const theme = themeOf(element);
  const { font, grid } = theme;
  const title = (/** @type {string} */ text) => ({ text: literal(text), standoff: 6 });
  const axis = { gridcolor: grid, linecolor: grid, zerolinecolor: grid, showline: true, exponentformat: 'power' };
  const legend = plot.legend ?? plot.series.filter((series) => series.name !== '').length > 1;
  const traces = plot.series.map((series, n) => traceOf(series, theme.palette[(series.colour ?? n) % theme.palette.length], plot));
  const layout = {
    font,
    width: element.clientWidth,
    height: element.clientHeight,
    paper_bgcolor: theme.panel,
    plot_bgcolor: theme.panel,
    margin: { l: 5 * font.size, r: font.size, t: (legend ? 2.4 : 0.6) * font.size, b: 3.4 * font.size },
    showlegend: legend,
    legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', traceorder: 'normal', bgcolor: 'rgba(0,0,0,0)' },
    hoverlabel: { bgcolor: theme.panel, font: { ...font, color: theme.text }, namelength: -1 },
    modebar: { bgcolor: theme.panel, color: font.color, activecolor: theme.text },
    xaxis: { ...axis, title: title(plot.xTitle), dtick: plot.xTickStep, range: plot.xRange?.slice(), autorange: !plot.xRange },
    yaxis: {
      ...axis,
      title: title(plot.yTitle),
      type: plot.logY ? 'log' : 'linear',
      dtick: plot.logY ? 1 : undefined,
      range: plot.yRange?.map((end) => (plot.logY ? Math.log10(end) : end)),
      autorange: !plot.yRange,
      rangemode: plot.fromZero ? 'tozero' : 'normal',
      fixedrange: plot.zoomsTimeOnly,
      scaleanchor: plot.equalAxes ? 'x' : undefined,
    },
    scene: { xaxis: { title: title(plot.xTitle) }, yaxis: { title: title(plot.yTitle) }, zaxis: { title: title(plot.zTitle ?? '') } },
    shapes: shapesOf(plot, theme),
  };
  const config = { displaylogo: false, showTips: false, doubleClick: 'autosize', modeBarButtonsToRemove: ['select2d', 'lasso2d', 'resetScale2d'] };
  return Plotly.react(element, traces, layout, config);
}

/** Draws every figure of a standalone page. */
export function drawFigures() {
  for (const figure of document.querySelectorAll('figure')) {
    const element = /** @type {HTMLElement} */ (figure.querySelector('.plot'));
    const plot = /** @type {Plot} */ (JSON.parse(figure.querySelector('script')?.textContent ?? ''));
    element.classList.toggle('tall', plot.equalAxes || plot.series.some((series) => series.z));
    void draw(element, plot);
  }
}
