// The plots of a stored run, which zoom together from the whole run down to one revolution.
import { get, Loader, route } from './api.js';
import { ChartList, chartsIn } from './chart.js';
import { find, write } from './dom.js';

const IN_TIME = ['speed', 'omega', 'epsilon', 'residual', 'torque'];
const STEP = 4;
const SHORTEST_SECONDS = 0.001;
const AROUND_EVENT_SECONDS = 2;

const grid = find('#run-plots');
const charts = chartsIn(grid, [...IN_TIME, 'orders', 'ordersBySpeed', 'epsilonFolded', 'omegaFolded']);
const further = new ChartList(find('#further-plots'));
const loader = new Loader(grid);

let run = { id: '', duration: 0 };
/** @type {Span} */
let span = [0, 0];
/** @type {Span | null} */
let revolution = null;

const middle = () => (span[0] + span[1]) / 2;
const width = () => span[1] - span[0];

for (const [area, chart] of charts) {
  chart.onZoom = IN_TIME.includes(area) ? (range) => zoom(range ?? [0, run.duration]) : undefined;
}
find('#zoom-all').onclick = () => zoom([0, run.duration]);
find('#zoom-in').onclick = () => centre(middle(), width() / STEP);
find('#zoom-out').onclick = () => centre(middle(), width() * STEP);
find('#zoom-turn').onclick = () => revolution && zoom(revolution);
find('#earlier').onclick = () => centre(middle() - width(), width());
find('#later').onclick = () => centre(middle() + width(), width());

/**
 * @param {number} time
 * @param {number} seconds
 */
function centre(time, seconds) {
  zoom([time - seconds / 2, time + seconds / 2]);
}

/** @param {Plots} plots */
function show(plots) {
  for (const [area, chart] of charts) {
    const plot = plots[area];
    if (plot) {
      chart.resetZoom();
      chart.show(plot);
    }
  }
}

/** @param {Span} wanted */
function zoom([start, end]) {
  const seconds = Math.max(SHORTEST_SECONDS, Math.min(end - start, run.duration));
  const from = Math.max(0, Math.min(start, run.duration - seconds));
  const to = from + seconds;
  span = [from, to];
  void loader.run(async (signal) => {
    /** @type {StretchView} */
    const view = await get(route(`/api/views/runs/${run.id}/stretch`, { from, to }), signal);
    revolution = view.revolution;
    find('#zoom-turn', HTMLButtonElement).disabled = !revolution;
    const decimals = Math.max(1, 2 - Math.floor(Math.log10(seconds)));
    const detail = view.bySample
      ? 'from the raw samples'
      : `by revolution, folded at its middle. Waveforms show under ${view.longestBySample} s`;
    write('#stretch', `${from.toFixed(decimals)} to ${to.toFixed(decimals)} s, ${detail}.`);
    grid.classList.remove('empty');
    show(view.plots);
  });
}

/**
 * The zoom stays where it is when the same run is analysed again.
 * @param {RunView} view
 * @param {number} [at] A time whose waveform to show instead.
 */
export function open(view, at) {
  const same = view.run.id === run.id;
  run = { id: view.run.id, duration: view.run.duration };
  grid.classList.add('empty');
  show(view.plots);
  further.show(Object.entries(view.plots).flatMap(([area, plot]) => (plot && !charts.has(area) ? [plot] : [])));
  if (at === undefined) {
    zoom(same ? span : [0, run.duration]);
  } else {
    goTo(at);
  }
}

export function close() {
  loader.cancel();
  run = { id: '', duration: 0 };
}

/** @param {number} time */
export function goTo(time) {
  centre(time, AROUND_EVENT_SECONDS);
}
