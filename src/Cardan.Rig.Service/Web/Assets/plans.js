// A form for a new test plan, and the list of earlier ones.
import { attempt, get, onSubmit, route, send } from './api.js';
import { confirmed } from './confirm.js';
import { field, find, make, typedNumber, typedNumbers, write } from './dom.js';

const form = find('#plan-form', HTMLFormElement);

form.oninput = () => {
  try {
    const [angles, speeds] = [typedNumbers(field(form, 'angles')), typedNumbers(field(form, 'speeds'))];
    write('#plan-hint',
      `${angles.length * speeds.length} points: ${angles.join('°, ')}° at ${speeds.join(', ')} rpm. It ends the current run.`);
  } catch {
    write('#plan-hint', '');
  }
};

onSubmit(form, async () => {
  const plan = await send('POST', '/api/plans', {
    name: field(form, 'name').value,
    anglesDeg: typedNumbers(field(form, 'angles')),
    speedsRpm: typedNumbers(field(form, 'speeds')),
    seconds: typedNumber(field(form, 'seconds')),
    speedTolerance: typedNumber(field(form, 'tolerance')) / 100,
    joint: Number(field(form, 'joint').value || 1),
  });
  location.hash = route('campaign', { plan: plan.id });
});

/** @param {PlanRow} plan */
function rowOf({ id, name, state, running }) {
  const onclick = () => attempt(async () => {
    if (await confirmed(`Delete the plan “${name}”? Its runs stay in History.`, 'Delete plan')) {
      await send('DELETE', `/api/plans/${id}`);
      enter();
    }
  });
  return make(
    'tr',
    {},
    make('td', {}, make('a', { href: route('#campaign', { plan: id }) }, name)),
    make('td', { className: running ? 'good' : '' }, state),
    make('td', { className: 'number' }, make('button', { disabled: running, ariaLabel: `Delete ${name}`, onclick }, 'Delete')),
  );
}

export function enter() {
  void attempt(async () => {
    const [plans, { joints }] =
      /** @type {[PlanRow[], DrivelineSettings]} */ (await Promise.all([get('/api/views/plans'), get('/api/geometry')]));
    find('#plan-list').replaceChildren(make('tbody', {}, ...plans.map(rowOf)));
    find('#plan-joint').hidden = joints.length === 1;
    field(form, 'joint').replaceChildren(
      ...joints.map((_, n) => make('option', { value: `${n + 1}` }, `Joint ${n + 1}`)),
      make('option', { value: '0' }, 'Every joint'),
    );
  });
}
