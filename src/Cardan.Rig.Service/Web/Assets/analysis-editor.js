// A form for what an analysis needs to know of a recording: the geometry, the encoders and the inertia.
import { make, numberInput, typedNumberOrNull } from './dom.js';
import { EncoderEditor } from './encoders.js';
import { GeometryEditor } from './geometry.js';

export class AnalysisEditor {
  #inertia = Object.assign(numberInput('Output inertia', null), { placeholder: 'no torque' });
  #geometry;
  #encoders;

  /** @param {HTMLElement} element */
  constructor(element) {
    const [geometry, encoders] = [make('div', { className: 'geometry' }), make('div', { className: 'geometry brief' })];
    this.#geometry = new GeometryEditor(geometry);
    this.#encoders = new EncoderEditor(encoders);
    element.replaceChildren(geometry, encoders, make('label', { className: 'inline' }, 'Output inertia, kg·m²', this.#inertia));
  }

  /** @param {Settings} settings */
  show({ driveline, channels, rig }) {
    this.#geometry.show(driveline);
    this.#encoders.show(channels);
    this.#inertia.value = String(rig.outputInertiaKgM2 || '');
  }

  read() {
    return { driveline: this.#geometry.read(), channels: this.#encoders.read(),
      rig: { outputInertiaKgM2: typedNumberOrNull(this.#inertia) ?? 0 } };
  }
}
