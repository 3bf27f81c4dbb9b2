// The list of stored runs: search, open, and choose some to compare.
import { get, Loader, route } from './api.js';
import { find, make, write } from './dom.js';
import { localTime, nameOf } from './parts.js';

const MOST_OVERLAID = 8;
const FEWEST_FITTED = 3;

const search = find('#search', HTMLInputElement);
const overlay = find('#overlay-runs', HTMLButtonElement);
const regress = find('#regress-runs', HTMLButtonElement);
const loader = new Loader(find('#history'));

/** @type {Set<string>} */
const chosen = new Set();
/** @type {RunListView} */
let list = { headers: [], rows: [], total: 0 };

search.oninput = enter;
overlay.onclick = () => (location.hash = route('overlay', { runs: [...chosen].sort().join() }));
regress.onclick = () => (location.hash = route('regression', { runs: [...chosen].sort().join() }));

function showChoice() {
  overlay.disabled = chosen.size < 2 || chosen.size > MOST_OVERLAID;
  regress.disabled = chosen.size < FEWEST_FITTED;
  const count = list.rows.length < list.total ? `The newest ${list.rows.length} of ${list.total} runs` : `Runs found: ${list.total}`;
  write('#run-count', `${count}. Selected: ${chosen.size}. An overlay takes 2 to ${MOST_OVERLAID}, a regression at least ${FEWEST_FITTED}.`);
  for (const box of find('#runs').querySelectorAll('input')) {
    const ids = box.value.split(',');
    box.checked = ids.every((id) => chosen.has(id));
  }
}

/**
 * @param {string} label
 * @param {string[]} ids
 */
function checkbox(label, ids) {
  const box = make('input', { type: 'checkbox', ariaLabel: label, value: ids.join(), disabled: ids.length === 0 });
  box.onchange = () => {
    ids.forEach((id) => (box.checked ? chosen.add(id) : chosen.delete(id)));
    showChoice();
  };
  return box;
}

/**
 * @param {string} heading Shown beside the text on a phone.
 * @param {string} className
 * @param {string} text
 */
function cell(heading, className, text) {
  const element = make('td', { className }, text);
  element.dataset.heading = heading;
  return element;
}

/** @param {RunRow} row */
function rowOf({ run, cells, verdict }) {
  return make(
    'tr',
    {},
    make('td', {}, checkbox(`Select ${nameOf(run)}`, [run.id])),
    make('td', {}, make('a', { href: route('#run', { id: run.id }) }, nameOf(run)), make('span', { className: 'hint' }, run.notes)),
    cell('Started', '', localTime(run.startedAt)),
    ...cells.map((text, n) => cell(list.headers[n], 'number', text)),
    cell('Verdict', verdict.tone, verdict.text),
  );
}

export function enter() {
  void loader.run(async (signal) => {
    list = await get(route('/api/views/runs', { search: search.value.trim() }), signal);
    const head = make(
      'tr',
      {},
      make('th', {}, checkbox('Select all', list.rows.map((row) => row.run.id))),
      make('th', {}, 'Run'),
      make('th', {}, 'Started'),
      ...list.headers.map((header) => make('th', { className: 'number' }, header)),
      make('th', {}, 'Verdict'),
    );
    find('#runs').replaceChildren(make('thead', {}, head), make('tbody', {}, ...list.rows.map(rowOf)));
    showChoice();
  });
}

export function leave() {
  loader.cancel();
}
