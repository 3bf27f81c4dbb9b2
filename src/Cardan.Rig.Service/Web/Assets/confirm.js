// Asks before something that cannot be undone.
import { make } from './dom.js';

/**
 * @param {string} question
 * @param {string} action The button that does it. The focus starts on the other one.
 * @returns {Promise<boolean>}
 */
export function confirmed(question, action) {
  const dialog = make('dialog', { className: 'panel ask', role: 'alertdialog', ariaLabel: question }, make('p', {}, question));
  dialog.append(make(
    'div',
    { className: 'actions' },
    make('button', { autofocus: true, onclick: () => dialog.close() }, 'Cancel'),
    make('button', { className: 'danger', onclick: () => dialog.close(action) }, action),
  ));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === action);
    };
  });
}
