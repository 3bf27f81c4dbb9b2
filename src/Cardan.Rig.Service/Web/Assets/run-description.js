// A form for a run's name and notes.
import { onSubmit, send } from './api.js';
import { field, find } from './dom.js';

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
      const run = await send('PATCH', `/api/runs/${this.#run?.id}`, { name: field(form, 'name').value, notes: field(form, 'notes').value });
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
    if (run?.id !== before?.id || (this.#save.disabled && (run?.name !== before?.name || run?.notes !== before?.notes))) {
      field(this.#form, 'name').value = run?.name ?? '';
      field(this.#form, 'notes').value = run?.notes ?? '';
      this.#save.disabled = true;
    }
  }
}
