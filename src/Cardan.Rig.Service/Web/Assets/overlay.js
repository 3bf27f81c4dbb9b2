// Several runs in the same plots.
import { get, Loader, route } from './api.js';
import { ChartList } from './chart.js';
import { find } from './dom.js';
import { showTable } from './parts.js';

const main = find('#overlay');
const loader = new Loader(main);
const charts = new ChartList(find('#overlay-plots'));

window.addEventListener('themechange', colourRows);

// The table is the legend of every plot.
function colourRows() {
  const palette = getComputedStyle(main).getPropertyValue('--palette').split(',');
  find('#overlay-table').querySelectorAll('tbody').forEach(
    (body) => [...body.rows].forEach((row, n) => row.style.setProperty('--line', palette[n])));
}

/** @param {URLSearchParams} query */
export function enter(query) {
  main.classList.add('empty');
  void loader.run(async (signal) => {
    /** @type {OverlayView} */
    const view = await get(route('/api/views/overlay', { runs: query.get('runs') ?? '' }), signal);
    main.classList.remove('empty');
    showTable(find('#overlay-table'), view.table);
    colourRows();
    charts.show(view.plots.map((plot) => ({ ...plot, legend: false })));
  });
}

export function leave() {
  loader.cancel();
  charts.show([]);
}
