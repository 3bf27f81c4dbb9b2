// The readouts, lists and tables that several views show. The service has already worded and rounded their numbers.
import { fill, make } from './dom.js';

/**
 * @param {HTMLElement} element
 * @param {Gauge[]} gauges
 */
export function showGauges(element, gauges) {
  fill(element, gauges.length, () => gauges.map(() => make('section')));
  gauges.forEach((gauge, n) => {
    const tile = /** @type {HTMLElement} */ (element.children[n]);
    fill(tile, gauge, () => {
      tile.className = `panel gauge ${gauge.key} ${gauge.tone}`;
      const bar = make('i');
      bar.style.width = `${100 * Math.min(1, gauge.share ?? 0)}%`;
      const reading = make('p', {}, make('strong', {}, gauge.value), make('span', {}, gauge.unit));
      return [make('h2', {}, gauge.label), reading, make('p', { title: gauge.note }, gauge.note || '\u00a0'), bar];
    });
  });
}

/**
 * @param {HTMLElement} element
 * @param {Finding[]} findings
 */
export function showFindings(element, findings) {
  const help = (/** @type {string} */ code) =>
    make('a', { href: `/manual/findings.md#${code}`, target: 'manual', className: 'help' }, 'What to do');
  fill(element, findings, () => findings.map(
    ({ tone, text, code }) => make('li', { className: tone }, text, ...(code ? [' ', help(code)] : []))));
}

/**
 * @param {HTMLElement} element
 * @param {Fact[]} facts
 */
export function showFacts(element, facts) {
  fill(element, facts, () => facts.map(
    (fact) => make('div', { className: fact.tone }, make('dt', {}, fact.label), make('dd', {}, fact.value))));
}

/**
 * @param {HTMLElement} element
 * @param {TextTable} table
 */
export function showTable(element, table) {
  const row = (/** @type {'th' | 'td'} */ tag, /** @type {string[]} */ cells) =>
    make('tr', {}, ...cells.map((cell, column) => make(tag, { className: column < table.textColumns ? '' : 'number' }, cell)));
  fill(
    element, table, () => [make('thead', {}, row('th', table.headers)), make('tbody', {}, ...table.rows.map((cells) => row('td', cells)))]);
}

/**
 * In the browser's time zone.
 * @param {string} instant
 */
export function localTime(instant) {
  const date = new Date(instant);
  return new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 19).replace('T', ' ');
}

/** @param {RunInfo} run */
export function nameOf(run) {
  return run.name || run.id;
}
