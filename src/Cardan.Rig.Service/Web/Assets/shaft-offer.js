// Carries the shaft that a run identified into the model: that run's, and the bench's from now on.
import { send } from './api.js';
import { find, write } from './dom.js';

const panel = find('#shaft-offer');
const button = find('#shaft-offer button');

/**
 * @param {RunView} view
 * @param {(change: () => Promise<unknown>) => unknown} reload Makes a change and shows the run again.
 */
export function showShaftOffer(view, reload) {
  const change = view.shaftOffer?.change ?? undefined;
  panel.hidden = !view.shaftOffer;
  button.hidden = !change;
  write('#shaft-offer span', view.shaftOffer?.text ?? '');
  button.title = view.run.imported
    ? 'Analyses this run again with them'
    : 'Saves them in the set-up, which ends a recording, and analyses this run again';
  button.onclick = () => reload(async () => {
    // An imported log may be of another bench.
    if (!view.run.imported) {
      await send('PATCH', '/api/setup', change);
    }
    await send('PUT', `/api/runs/${view.run.id}/correction`, change);
  });
}
