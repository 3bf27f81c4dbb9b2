// Makes a run of a log that is dropped anywhere on the page, or chosen in History.
import { AnalysisEditor } from './analysis-editor.js';
import { attempt, get, route, upload } from './api.js';
import { field, find, typedNumberOrNull, write } from './dom.js';

const dialog = find('#import', HTMLDialogElement);
const form = find('form', HTMLFormElement, dialog);
const files = field(form, 'files');
const settings = new AnalysisEditor(find('#import-settings'));

/** @type {AbortController | undefined} */
let sending;

find('#cancel-import').onclick = () => dialog.close();
dialog.onclose = () => sending?.abort();
files.onchange = () => (field(form, 'name').value = files.files?.[0]?.name.slice(0, 200) ?? '');

document.ondragover = (event) => {
  if (event.dataTransfer?.types.includes('Files')) {
    event.preventDefault();
    document.body.classList.add('dropping');
  }
};
document.ondragleave = () => document.body.classList.remove('dropping');
document.ondrop = (event) => {
  document.body.classList.remove('dropping');
  if (event.dataTransfer?.files.length) {
    event.preventDefault();
    void openImport(event.dataTransfer.files);
  }
};

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  if (sending) {
    return;
  }
  sending = new AbortController();
  write('#import-problem', '');
  write('#import-hint', 'Reading and analysing…');
  try {
    const url = route('/api/imports', {
      name: field(form, 'name').value,
      columns: field(form, 'columns').value.trim(),
      sheet: field(form, 'sheet').value.trim(),
      rate: typedNumberOrNull(field(form, 'rate')) ?? undefined,
      settings: JSON.stringify(settings.read()),
    });
    const run = await upload(url, [...(files.files ?? [])], sending.signal);
    dialog.close();
    location.hash = route('run', { id: run.id });
  } catch (error) {
    write('#import-problem', error instanceof Error && error.name !== 'AbortError' ? error.message : '');
  }
  sending = undefined;
  write('#import-hint', '');
});

/** @param {FileList} [dropped] */
export function openImport(dropped) {
  if (!dialog.open) {
    form.reset();
  }
  if (dropped) {
    files.files = dropped;
    files.dispatchEvent(new Event('change'));
  }
  write('#import-problem', '');
  return attempt(async () => {
    if (!dialog.open) {
      settings.show((await get('/api/setup')).settings);
      dialog.showModal();
    }
  });
}
