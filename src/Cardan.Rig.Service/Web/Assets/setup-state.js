// The saved set-up, which every step of Set-up shows and changes.
import { get, send } from './api.js';

/** @type {((state: SetupState) => void)[]} */
const listeners = [];

/** @param {(state: SetupState) => void} listener Called whenever the set-up is read or saved. */
export function onState(listener) {
  listeners.push(listener);
}

/** @param {SetupState} state */
export function showState(state) {
  listeners.forEach((listener) => listener(state));
}

export async function loadState() {
  showState(await get('/api/setup'));
}

/**
 * @param {object} change Some keys of the settings.
 * @param {string} nextStep
 */
export async function save(change, nextStep) {
  showState(await send('PATCH', '/api/setup', change));
  location.hash = `setup?step=${nextStep}`;
}

/** @returns {Promise<Partial<Record<Shaft, ShaftReading>>>} */
export function readings() {
  return get('/api/setup/readings');
}
