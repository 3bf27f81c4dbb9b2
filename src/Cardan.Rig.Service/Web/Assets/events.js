// Lists of events, each with the clock's time, which opens the waveform around it.
import { attempt, get, route } from './api.js';
import { fill, make } from './dom.js';
import { localTime } from './parts.js';

const PAGE = 200;

/** @type {Record<string, Tone>} */
const TONES = {
  alarm: 'bad',
  analysis: 'bad',
  'device-lost': 'bad',
  disk: 'bad',
  fault: 'bad',
  gap: 'warning',
  jump: 'warning',
  reboot: 'warning',
  'alarm-cleared': 'good',
  'device-restored': 'good',
  'recording-restored': 'good',
};

/**
 * @param {BenchEvent} event
 * @param {string | null} startedAt Null for a log, whose clock is not known.
 * @param {((time: number) => void) | null} goTo
 */
function item({ time, kind, text }, startedAt, goTo) {
  const seconds = `${time.toFixed(1)} s`;
  const [date, clock] = startedAt ? localTime(new Date(Date.parse(startedAt) + 1000 * time).toISOString()).split(' ') : ['', seconds];
  const title = startedAt ? `${date} ${clock}, ${seconds} after the start` : seconds;
  const when = goTo
    ? make('button', { title: `${title}. Show the waveform`, onclick: () => goTo(time) }, clock)
    : make('span', { title }, clock);
  return { date, element: make('li', { className: TONES[kind] ?? '' }, when, make('span', {}, text)) };
}

/**
 * A date stands before the first event of each day but the one that the reader has in mind.
 * @param {ReturnType<typeof item>[]} items
 * @param {string} usual
 */
function withDates(items, usual) {
  return items.flatMap(({ date, element }, n) =>
    (date === (items[n - 1]?.date ?? usual) ? [element] : [make('li', { className: 'date' }, date), element]));
}

/**
 * @param {HTMLElement} element
 * @param {LiveView} view
 */
export function showLiveEvents(element, { events, startedAt, run }) {
  const today = localTime(new Date().toISOString()).split(' ')[0];
  // With no run, no samples are kept to draw a waveform from.
  const goTo = run && ((/** @type {number} */ at) => void (location.hash = route('run', { id: run.id, at })));
  fill(element, [events, startedAt, today], () => withDates(events.map((event) => item(event, startedAt, goTo)), today));
}

/**
 * @param {HTMLElement} element
 * @param {RunInfo} run
 * @param {EventPage} page
 * @param {(time: number) => void} goTo
 */
export function showRunEvents(element, run, { events, offset, total }, goTo) {
  const startedAt = run.imported ? null : run.startedAt;
  const turnTo = (/** @type {string} */ label, /** @type {number} */ first) => make('button', {
    disabled: Math.max(0, first) === offset || first >= total,
    onclick: () => attempt(async () => {
      const from = Math.max(0, first);
      showRunEvents(
        element, run, { events: await get(route(`/api/runs/${run.id}/events`, { offset: from, limit: PAGE })), offset: from, total }, goTo);
    }),
  }, label);
  const place = `${offset + 1} to ${offset + events.length} of ${total}`;
  const last = PAGE * Math.floor((total - 1) / PAGE);
  const pager = make('li', { className: 'pager' }, make('span', {}, place),
    turnTo('Earlier', offset - PAGE), turnTo('Later', offset + PAGE), turnTo('Last', last));
  const items = withDates(events.map((event) => item(event, startedAt, goTo)), startedAt ? localTime(startedAt).split(' ')[0] : '');
  element.replaceChildren(...(total > events.length ? [pager] : []), ...items);
  element.scrollTop = 0;
}
