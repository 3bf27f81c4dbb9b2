// The list of stored runs: search, open, and choose some to compare.
import { attempt, get, Loader, route, send } from './api.js';
import { confirmed } from './confirm.js';
import { find, make, write } from './dom.js';
import { openImport } from './import.js';
import { localTime, nameOf } from './parts.js';

const MOST_OVERLAID = 8;
const FEWEST_FITTED = 3;

const search = find('#search', HTMLInputElement);
const overlay = find('#overlay-runs', HTMLButtonElement);
const regress = find('#regress-runs', HTMLButtonElement);
const campaign = find('#campaign-runs', HTMLButtonElement);
const remove = find('#delete-runs', HTMLButtonElement);
const loader = new Loader(find('#history'));

/** @type {Set<string>} */
const chosen = new Set();
/** @type {RunListView} */
let list = { headers: [], rows: [], total: 0 };

search.oninput = enter;
overlay.onclick = () => (location.hash = route('overlay', { runs: [...chosen].sort().join() }));
regress.onclick = () => (location.hash = route('regression', { runs: [...chosen].sort().join() }));
campaign.onclick = () => (location.hash = route('campaign', { runs: [...chosen].sort().join() }));
find('#import-log').onclick = () => openImport();

remove.onclick = () => attempt(async () => {
  const runs = deletable();
  const what = runs.length === 1 ? `“${nameOf(runs[0])}”` : `${runs.length} runs`;
  const spared = runs.length < chosen.size ? ' Those that are pinned, being recorded or not in this list stay.' : '';
  if (await confirmed(`Delete ${what} with all the samples? This cannot be undone.${spared}`, 'Delete for good')) {
    try {
      for (const { id } of runs) {
        await send('DELETE', `/api/runs/${id}`);
        chosen.delete(id);
      }
    } finally {
      enter();
    }
  }
});

// Only what the user can see is deleted, whatever an earlier search left selected.
function deletable() {
  return list.rows.map((row) => row.run).filter((run) => chosen.has(run.id) && !run.pinned && run.state !== 'recording');
}

/** @param {string} tag */
function tagButton(tag) {
  const onclick = () => {
    search.value = tag;
    enter();
  };
  return make('button', { className: 'tag', title: 'Find this tag', onclick }, tag);
}

/** @param {RunInfo} run */
function pinButton(run) {
  const onclick = () => attempt(async () => {
    await send('PATCH', `/api/runs/${run.id}`, { pinned: !run.pinned });
    enter();
  });
  const properties =
    { className: 'pin', ariaLabel: `Pin ${nameOf(run)}`, ariaPressed: String(run.pinned), title: 'A pinned run is never deleted' };
  return make('button', { ...properties, onclick }, run.pinned ? '★' : '☆');
}

function showChoice() {
  campaign.disabled = chosen.size < 2;
  remove.disabled = deletable().length === 0;
  overlay.disabled = chosen.size < 2 || chosen.size > MOST_OVERLAID;
  regress.disabled = chosen.size < FEWEST_FITTED;
  const count = list.rows.length < list.total ? `The newest ${list.rows.length} of ${list.total} runs` : `Runs found: ${list.total}`;
  write('#run-count', `${count}. Selected: ${chosen.size}.`);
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
    make(
      'td',
      {},
      make('p', {}, pinButton(run), make('a', { href: route('#run', { id: run.id }) }, nameOf(run)), ...run.tags.map(tagButton)),
      make('span', { className: 'hint' }, run.notes),
    ),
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
