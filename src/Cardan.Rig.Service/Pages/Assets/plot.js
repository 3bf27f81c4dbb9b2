// Turns a plot that is given as data (Plot.cs) into plotly.js's traces and layout, for the screen or for paper.

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {(number | null)[]} x
 * @property {(number | null)[]} y A null leaves a hole.
 * @property {'line' | 'dashed' | 'points' | 'bars' | 'area' | 'contour' | 'surface' | 'heatmap'} [style]
 * @property {number | null} [colour] A place in the palette, or -1 for the text's colour.
 * @property {(number | null)[] | null} [error]
 * @property {(number | null)[] | null} [xError]
 * @property {(number | null)[][] | null} [z]
 * @property {'legend' | 'end' | 'none'} [label] Where its name is shown.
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
 * @property {boolean} [logZ]
 * @property {boolean} [equalAxes]
 * @property {number | null} [xTickStep]
 * @property {[number, number] | null} [xRange]
 * @property {[number, number] | null} [yRange]
 * @property {[number, number] | null} [zRange]
 * @property {boolean} [fromZero]
 * @property {Mark[]} [levels]
 * @property {Mark[]} [marks]
 * @property {boolean} [legend] False where the page has its own.
 * @property {boolean} [zoomsTimeOnly]
 */

/**
 * @typedef {object} Look
 * @property {{family: string, size: number, color: string}} font
 * @property {string} text
 * @property {string} grid
 * @property {string} panel
 * @property {string} limit
 * @property {string[]} palette As #rrggbb.
 * @property {string} [dashed] The colour of every dashed line, where the palette has too few.
 * @property {string | [number, string][]} scale The colours of a heat map or contour.
 * @property {number} lineWidth
 * @property {boolean} [paper] Series differ by more than their colour, and nothing is three-dimensional.
 */

const SYMBOLS = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'x', 'cross', 'star'];
const HATCHES = ['', '/', '.', 'x', '-', '\\', '+', '|'];
const MARKERS_ON_A_LINE = 7;

/**
 * plotly.js reads tags and entities in any label.
 * @param {string} text
 */
export function literal(text) {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/**
 * @param {HTMLElement} element
 * @returns {Look}
 */
function lookOf(element) {
  const style = getComputedStyle(element);
  const value = (/** @type {string} */ name) => style.getPropertyValue(name).trim();
  return {
    font: { family: style.fontFamily, size: Math.round(0.86 * parseFloat(style.fontSize)), color: value('--muted') },
    text: value('--text'),
    grid: value('--grid'),
    panel: value('--panel'),
    limit: value('--bad'),
    palette: value('--palette').split(/\s*,\s*/),
    scale: 'Viridis',
    lineWidth: 1.8,
  };
}

/** @param {Series} series */
function inLegend(series) {
  return series.name !== '' && !series.z && (series.label ?? 'legend') === 'legend';
}

/** @param {Plot} plot */
export function needsLegend(plot) {
  return plot.series.filter(inLegend).length > 1;
}

/**
 * A heat map, contour or surface.
 * @param {Series} series
 * @param {Plot} plot
 * @param {Look} look
 */
function fieldOf(series, plot, look) {
  const scaled = (/** @type {number | null} */ z) => (z === null || !plot.logZ ? z : z > 0 ? Math.log10(z) : null);
  // Always a new array: given the same one again, plotly.js skips finding the contour levels and then fails for want of them.
  const z = series.z?.map((row) => row.map(scaled)) ?? [];
  const [zmin, zmax] = plot.zRange?.map(scaled) ?? [];
  const decades = Array.from({ length: 31 }, (_, n) => n - 15);
  const ticks = plot.logZ && { tickvals: decades, ticktext: decades.map((power) => `10<sup>${String(power).replace('-', '−')}</sup>`) };
  const solid = series.style === 'surface' && !look.paper && document.createElement('canvas').getContext('webgl');
  const title = { text: literal(plot.zTitle ?? ''), side: 'right', font: look.font };
  const colorbar = { title, thickness: look.font.size, outlinewidth: 0, ypad: 0, ...ticks };
  return {
    type: solid ? 'surface' : series.style === 'heatmap' ? 'heatmap' : 'contour',
    z,
    zmin,
    zmax,
    hoverongaps: false,
    customdata: series.z,
    hovertemplate: solid ? undefined : '%{x:.4g}, %{y:.4g}: %{customdata:.4g}<extra></extra>',
    colorscale: look.scale,
    colorbar,
  };
}

/**
 * @param {Plot} plot
 * @param {Look} look
 * @returns {object[]}
 */
function tracesOf(plot, look) {
  const places = plot.series.map((series, n) => series.colour ?? n);
  const placesOf = (/** @type {Series['style']} */ style) =>
    [...new Set(places.filter((_, n) => (plot.series[n].style ?? 'line') === style && inLegend(plot.series[n])))];
  return plot.series.map((series, n) => {
    const style = series.style ?? 'line';
    const color = (style === 'dashed' && look.dashed) || (look.palette[places[n] % look.palette.length] ?? look.text);
    const rank = Math.max(0, placesOf(style).indexOf(places[n])) % SYMBOLS.length;
    const sharesColourWith = (/** @type {Series['style']} */ other) =>
      plot.series.some((each, k) => places[k] === places[n] && each.style === other);
    const level = (/** @type {string} */ ink) =>
      ({ symbol: 'line-ew-open', color: ink, size: 6 * look.lineWidth, line: { width: look.lineWidth } });
    const bar = (/** @type {Series['error']} */ array) =>
      (array ? { array, color: style === 'bars' ? look.text : color, thickness: look.lineWidth / 1.8,
        width: 1.5 * look.lineWidth } : undefined);
    const trace = {
      name: literal(series.name),
      showlegend: inLegend(series),
      x: series.x,
      y: series.y,
      error_x: bar(series.xError),
      error_y: bar(series.error),
    };
    switch (style) {
      case 'points':
        if (sharesColourWith('bars')) {
          return { ...trace, mode: 'markers', offsetgroup: places[n], marker: level(look.text) };
        }
        return { ...trace, mode: 'markers',
          marker: { color, symbol: SYMBOLS[rank], size: (series.x.length > 40 ? 2.4 : 4.4) * look.lineWidth } };
      case 'bars': {
        const hatching = look.paper && { line: { color, width: 0.6 }, pattern: { shape: HATCHES[rank], size: 4 } };
        return { ...trace, type: 'bar', offsetgroup: places[n], marker: { color, ...hatching } };
      }
      case 'area':
        return { ...trace, mode: 'lines', fill: 'toself', fillcolor: `${color}30`, line: { color, width: 0.5 }, hoverinfo: 'skip' };
      case 'contour':
      case 'surface':
      case 'heatmap':
        return { ...trace, ...fieldOf(series, plot, look) };
      default: {
        const line =
          { color, width: look.lineWidth, dash: style === 'dashed' ? `${2.8 * look.lineWidth}px,${3.2 * look.lineWidth}px` : 'solid' };
        if (series.y.filter((y) => y !== null).length === 1) {
          return { ...trace, mode: 'markers', marker: level(color) };
        }
        // Pale and wide, so that its theory shows on top of it.
        if (style === 'line' && sharesColourWith('dashed')) {
          Object.assign(line, { color: `${color}60`, width: 2 * look.lineWidth });
        }
        const marked = look.paper && inLegend(series) && placesOf(style).length > 1;
        const marker = { color, symbol: `${SYMBOLS[rank]}${style === 'dashed' ? '-open' : ''}`, size: 4 * look.lineWidth,
          maxdisplayed: MARKERS_ON_A_LINE };
        return { ...trace, line, ...(marked ? { mode: 'lines+markers', marker } : { mode: 'lines' }) };
      }
    }
  });
}

/**
 * The limits and moments of a plot, as lines across it.
 * @param {Plot} plot
 * @param {Look} look
 */
function shapesOf(plot, look) {
  const line = (/** @type {Mark} */ mark, /** @type {string} */ color, /** @type {string} */ textposition) => ({
    type: 'line',
    line: { color, width: look.lineWidth / 1.8, dash: '3px,3px' },
    label: { text: literal(mark.label), textposition, textangle: 0, xanchor: 'left', yanchor: 'top', font: { ...look.font, color } },
  });
  return [
    ...(plot.levels ?? []).map((mark) => ({ ...line(mark, look.limit, 'start'), xref: 'paper', x0: 0, x1: 1, y0: mark.at, y1: mark.at })),
    ...(plot.marks ?? []).map((mark) => ({ ...line(mark, look.text, 'end'), yref: 'paper', y0: 0, y1: 1, x0: mark.at, x1: mark.at })),
  ];
}

/**
 * The names that stand at the last visible point of their curves.
 * @param {Plot} plot
 * @param {Look} look
 */
function endLabelsOf(plot, look) {
  const shown = (/** @type {number | null} */ value, /** @type {[number, number] | null | undefined} */ range) =>
    value !== null && (!range || (value >= range[0] && value <= range[1]));
  return plot.series.filter((series) => series.label === 'end').flatMap((series) => {
    const last = series.y.findLastIndex((y, n) => shown(y, plot.yRange) && shown(series.x[n], plot.xRange));
    const y = Number(series.y[last]);
    const label = { text: literal(series.name), showarrow: false, xanchor: 'right', yanchor: 'top', bgcolor: look.panel, borderpad: 0 };
    return last < 0 ? [] : [{ ...label, x: series.x[last], y: plot.logY ? Math.log10(y) : y }];
  });
}

/**
 * @param {Plot} plot
 * @param {Look} look
 */
export function figureOf(plot, look) {
  const { font, grid } = look;
  const title = (/** @type {string} */ text) => ({ text: literal(text), standoff: font.size / 2 });
  const axis = { gridcolor: grid, linecolor: grid, zerolinecolor: grid, showline: true, exponentformat: 'power' };
  const legend = plot.legend ?? needsLegend(plot);
  const layout = {
    font,
    paper_bgcolor: look.panel,
    plot_bgcolor: look.panel,
    margin: { l: 5 * font.size, r: font.size, t: (legend ? 2.4 : 0.6) * font.size, b: 3.4 * font.size },
    showlegend: legend,
    scattermode: plot.series.some((series) => series.style === 'bars') ? 'group' : 'overlay',
    legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', traceorder: 'normal', bgcolor: 'rgba(0,0,0,0)' },
    hoverlabel: { bgcolor: look.panel, font: { ...font, color: look.text }, namelength: -1 },
    modebar: { bgcolor: look.panel, color: font.color, activecolor: look.text },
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
    shapes: shapesOf(plot, look),
    annotations: endLabelsOf(plot, look),
  };
  return { data: tracesOf(plot, look), layout };
}

/**
 * Draws a plot on the screen, or brings the one already in the element up to date.
 * @param {HTMLElement} element
 * @param {Plot} plot
 */
export function draw(element, plot) {
  const { data, layout } = figureOf(plot, lookOf(element));
  const modeBarButtonsToRemove = ['select2d', 'lasso2d', 'resetScale2d', 'toImage'];
  const config = { displaylogo: false, showTips: false, doubleClick: 'autosize', modeBarButtonsToRemove };
  return Plotly.react(element, data, { ...layout, width: element.clientWidth, height: element.clientHeight }, config);
}
