// A titled plot that follows its panel's size, and keeps the user's zoom while its data changes.
import { make } from './dom.js';
import { figureButton } from './figure-dialog.js';
import { draw } from './plot.js';

/**
 * A range for the data that stays put while they merely jitter.
 * @param {Plot} plot
 * @param {Span | null | undefined} before
 * @returns {Span | undefined}
 */
function steadyRange(plot, before) {
  const values = [...plot.series.flatMap((series) => series.y), ...(plot.levels ?? []).map((level) => level.at), plot.fromZero ? 0 : null];
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  if (!(high > low)) {
    return undefined;
  }
  if (before && low >= before[0] && high <= before[1] && high - low > 0.55 * (before[1] - before[0])) {
    return before;
  }
  const margin = 0.14 * (high - low);
  return [plot.fromZero && low === 0 ? 0 : low - margin, high + margin];
}

export class Chart {
  #title = make('h2');
  #area = make('div');
  panel = make('section', { className: 'panel chart' }, this.#title, figureButton(() => this.#shown()), this.#area);
  /** @type {Plot | undefined} */
  #plot;
  /** @type {{xRange?: Span, yRange?: Span}} */
  #zoom = {};
  #dragging = false;
  #listening = false;
  #drawn = '';
  #redraw = () => void this.#draw();
  #resizes = new ResizeObserver(this.#redraw);

  /**
   * Takes over the zoom of the horizontal axis: called with its new range, or with null for all of it.
   * @type {((range: Span | null) => void) | undefined}
   */
  onZoom;

  /** @param {HTMLElement} parent */
  constructor(parent) {
    parent.append(this.panel);
    this.#resizes.observe(this.#area);
    window.addEventListener('themechange', this.#redraw);
    // Drawing would drop the box that the user is dragging out.
    this.#area.addEventListener('pointerdown', () => {
      this.#dragging = true;
      for (const end of ['pointerup', 'pointercancel']) {
        window.addEventListener(end, () => (this.#dragging = false), { once: true });
      }
    });
  }

  /** @param {Plot} plot */
  show(plot) {
    this.#plot = plot;
    this.#draw();
  }

  /**
   * For data that keeps coming.
   * @param {Plot} plot
   */
  follow(plot) {
    this.show({ ...plot, yRange: plot.yRange ?? steadyRange(plot, this.#plot?.yRange) });
  }

  resetZoom() {
    this.#zoom = {};
  }

  remove() {
    this.#resizes.disconnect();
    window.removeEventListener('themechange', this.#redraw);
    Plotly.purge(this.#area);
    this.panel.remove();
  }

  #shown() {
    return this.#plot && { ...this.#plot, ...this.#zoom, zoomsTimeOnly: Boolean(this.onZoom) };
  }

  async #draw() {
    const plot = this.#shown();
    if (!plot || this.#dragging || !this.#area.offsetParent) {
      return;
    }
    this.#title.textContent = this.#title.title = plot.title;
    const state = JSON.stringify([plot, this.#area.clientWidth, this.#area.clientHeight, document.documentElement.dataset.theme]);
    if (state === this.#drawn) {
      return;
    }
    this.#drawn = state;
    const drawn = await draw(this.#area, plot);
    if (!this.#listening) {
      this.#listening = true;
      drawn.on('plotly_relayout', (change) => this.#zoomed(change));
    }
  }

  /** @param {Record<string, number | boolean | undefined>} change */
  #zoomed(change) {
    const rangeOf = (/** @type {string} */ axis) => {
      const ends = [change[`${axis}.range[0]`], change[`${axis}.range[1]`]];
      return ends.every((end) => typeof end === 'number') ? /** @type {Span} */ (ends) : undefined;
    };
    const [xRange, yRange, whole] = [rangeOf('xaxis'), rangeOf('yaxis'), change['xaxis.autorange'] === true];
    this.#drawn = '';
    if (this.onZoom) {
      if (xRange || whole) {
        this.onZoom(xRange ?? null);
      }
    } else if (whole) {
      this.resetZoom();
      void this.#draw();
    } else {
      const linear = yRange && this.#plot?.logY ? /** @type {Span} */ (yRange.map((end) => 10 ** end)) : yRange;
      this.#zoom = { ...this.#zoom, ...(xRange && { xRange }), ...(linear && { yRange: linear }) };
    }
  }
}

/**
 * A chart for each named area of a grid.
 * @param {HTMLElement} grid
 * @param {string[]} areas
 */
export function chartsIn(grid, areas) {
  return new Map(areas.map((area) => {
    const chart = new Chart(grid);
    chart.panel.style.gridArea = area;
    chart.panel.dataset.plot = area;
    return [area, chart];
  }));
}

/** As many charts as there are plots to show. */
export class ChartList {
  /** @type {Chart[]} */
  #charts = [];
  #grid;

  /** @param {HTMLElement} grid */
  constructor(grid) {
    this.#grid = grid;
  }

  /** @param {Plot[]} plots */
  show(plots) {
    this.#charts.forEach((chart) => chart.remove());
    this.#charts = plots.map(() => new Chart(this.#grid));
    this.#charts.forEach((chart, n) => chart.show(plots[n]));
  }
}
