// A form for a run's name, notes and tags.
import { onSubmit, send } from './api.js';
import { field, find } from './dom.js';

/** @param {HTMLFormElement} form */
export function readDescription(form) {
  return { name: field(form, 'name').value, notes: field(form, 'notes').value, tags: field(form, 'tags').value.split(',') };
}

export class RunDescription {
  /** @type {RunInfo | null} */
  #run = null;
  #form;
  #save;

  /**
   * @param {HTMLFormElement} form
   * @param {(run: RunInfo) => void} [onSaved]
   */
  constructor(form, onSaved) {
    this.#form = form;
    this.#save = find('button', HTMLButtonElement, form);
    this.#save.disabled = true;
    form.oninput = () => (this.#save.disabled = false);
    onSubmit(form, async () => {
      const run = await send('PATCH', `/api/runs/${this.#run?.id}`, readDescription(form));
      this.#save.disabled = true;
      onSaved?.(run);
    });
  }

  /**
   * What the user has typed stays until it is saved, or the run is another.
   * @param {RunInfo | null} run
   */
  show(run) {
    const before = this.#run;
    this.#run = run;
    const words = (/** @type {RunInfo | null} */ each) => JSON.stringify([each?.name, each?.notes, each?.tags]);
    if (run?.id !== before?.id || (this.#save.disabled && words(run) !== words(before))) {
      field(this.#form, 'name').value = run?.name ?? '';
      field(this.#form, 'notes').value = run?.notes ?? '';
      field(this.#form, 'tags').value = run?.tags.join(', ') ?? '';
      this.#save.disabled = true;
    }
  }
}
