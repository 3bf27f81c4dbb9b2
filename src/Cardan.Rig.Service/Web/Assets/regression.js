// A law fitted across runs: their geometry and speed against a measured result.
import { get, Loader, onSubmit, route } from './api.js';
import { ChartList } from './chart.js';
import { field, fill, find, make, write } from './dom.js';
import { showFacts, showFindings, showTable } from './parts.js';

const form = find('#regression-form', HTMLFormElement);
const fit = find('#fit');
const page = find('#regression-page', HTMLAnchorElement);
const loader = new Loader(find('#regression'));
const charts = new ChartList(find('#fit-plots'));

let runs = '';

onSubmit(form, async () => load());

function load() {
  fit.classList.add('empty');
  page.hidden = true;
  void loader.run(async (signal) => {
    /** @type {RegressionColumns} */
    const columns = await get(route('/api/views/regression/columns', { runs }), signal);
    fill(field(form, 'y'), columns.results, (results) => results.map((name) => make('option', {}, name)));
    write('#factors', `Terms such as x, x^2, 1/x or x*z, of: ${columns.factors.join(', ')}`);

    const query = { runs, y: field(form, 'y').value, terms: field(form, 'terms').value.trim() };
    /** @type {RegressionView} */
    const view = await get(route('/api/views/regression', query), signal);
    fit.classList.remove('empty');
    Object.assign(page, { hidden: false, href: route('/api/regression/report', query) });
    showFacts(find('#fit-facts'), view.facts);
    showFindings(find('#fit-findings'), view.findings);
    showTable(find('#fit-terms'), view.terms);
    charts.show(view.plots);
  });
}

/** @param {URLSearchParams} query */
export function enter(query) {
  runs = query.get('runs') ?? '';
  load();
}

export function leave() {
  loader.cancel();
  charts.show([]);
}
