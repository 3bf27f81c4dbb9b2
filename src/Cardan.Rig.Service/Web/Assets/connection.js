// The stream of live results. It is closed while the page is hidden, so that the service does no work for nobody.
import { route } from './api.js';

const SILENCE_MS = 5000;
const RETRY_MS = 1000;

/**
 * @typedef {object} Listener
 * @property {(view: LiveView) => void} status
 * @property {(plots: Plots) => void} plots
 * @property {() => void} lost
 */

export class Connection {
  /** @type {EventSource | undefined} */
  #source;
  #timer = 0;
  #revolutions = -1;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    document.addEventListener('visibilitychange', () => this.#restart());
  }

  /** @param {number} revolutions How many to plot; 0 for no plots. */
  watch(revolutions) {
    if (revolutions !== this.#revolutions) {
      this.#revolutions = revolutions;
      this.#open();
    }
  }

  // What the page showed before it was hidden is old by now.
  #restart() {
    document.body.classList.add('waking');
    this.#open();
  }

  #open() {
    this.#source?.close();
    clearTimeout(this.#timer);
    if (document.hidden) {
      return;
    }
    this.#source = new EventSource(route('/api/views/live', { revolutions: this.#revolutions }));
    this.#source.addEventListener('status', (event) => {
      this.#expectMore();
      document.body.classList.remove('waking');
      this.#listener.status(JSON.parse(event.data));
    });
    this.#source.addEventListener('plots', (event) => this.#listener.plots(JSON.parse(event.data)));
    this.#source.onerror = () => this.#lose();
    this.#expectMore();
  }

  // A pulled cable or a frozen service raises no error.
  #expectMore() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#lose(), SILENCE_MS);
  }

  #lose() {
    this.#source?.close();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#open(), RETRY_MS);
    document.body.classList.remove('waking');
    this.#listener.lost();
    // A stream does not tell why it was refused. If the token has changed, the page's own address leads to the sign-in form.
    fetch('/', { method: 'HEAD', signal: AbortSignal.timeout(RETRY_MS) }).then((reply) => reply.status === 401 && location.reload(), () => {});
  }
}
