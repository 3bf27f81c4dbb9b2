// Requests to the service, and the one place where a failure is shown.
import { find } from './dom.js';

const failure = find('#failure');
find('button', HTMLButtonElement, failure).onclick = clearFailure;

export function clearFailure() {
  failure.hidden = true;
}

/**
 * @param {string} path
 * @param {Record<string, string | number | undefined>} query
 */
export function route(path, query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given.map(([key, value]) => [key, String(value)]))}`;
}

/**
 * @param {string} url
 * @param {RequestInit} options
 */
async function request(url, options) {
  const reply = await fetch(url, options).catch((error) => {
    throw options.signal?.aborted ? error : new Error('The service does not answer.');
  });
  if (!reply.ok) {
    const problem = await reply.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The service answered ${reply.status} ${reply.statusText}.`);
  }
  return reply.status === 204 ? null : reply.json();
}

/**
 * @param {string} url
 * @param {AbortSignal} [signal]
 */
export function get(url, signal) {
  return request(url, { signal });
}

/**
 * @param {'POST' | 'PUT' | 'PATCH' | 'DELETE'} method
 * @param {string} url
 * @param {object} body
 */
export function send(method, url, body = {}) {
  return request(url, { method, headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });
}

/**
 * @param {string} url
 * @param {File[]} files
 * @param {AbortSignal} signal
 */
export function upload(url, files, signal) {
  const body = new FormData();
  files.forEach((file) => body.append('log', file));
  return request(url, { method: 'POST', body, signal });
}

/**
 * Does something for the user, and says why if it fails.
 * @param {() => Promise<unknown>} action
 */
export async function attempt(action) {
  try {
    clearFailure();
    await action();
  } catch (error) {
    if (error instanceof Error && error.name !== 'AbortError') {
      find('span', HTMLElement, failure).textContent = error.message;
      failure.hidden = false;
    }
  }
}

/**
 * A second press while the first is under way is ignored, so a double click starts one run.
 * @param {HTMLFormElement} form
 * @param {() => Promise<unknown>} action
 */
export function onSubmit(form, action) {
  let busy = false;
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (!busy) {
      busy = true;
      await attempt(action);
      busy = false;
    }
  };
}

/** Loads what an element shows. A newer load cancels the older, in the service too. */
export class Loader {
  #current = new AbortController();
  #element;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
  }

  /** @param {(signal: AbortSignal) => Promise<unknown>} load */
  async run(load) {
    this.cancel();
    const { signal } = (this.#current = new AbortController());
    this.#element.ariaBusy = 'true';
    await attempt(() => load(signal));
    if (!signal.aborted) {
      this.#element.ariaBusy = 'false';
    }
  }

  cancel() {
    this.#current.abort();
  }
}
