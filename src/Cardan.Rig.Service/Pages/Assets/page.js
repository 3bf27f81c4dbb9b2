// Draws the figures of a standalone page, which carries this script and those that it imports inline.
import { find } from './dom.js';
import { figureButton } from './figure-dialog.js';
import { draw } from './plot.js';

for (const figure of document.querySelectorAll('figure')) {
  const element = find('.plot', HTMLElement, figure);
  const plot = /** @type {import('./plot.js').Plot} */ (JSON.parse(find('script', HTMLElement, figure).textContent));
  element.classList.toggle('tall', Boolean(plot.equalAxes) || plot.series.some((series) => series.z));
  figure.prepend(figureButton(() => plot));
  void draw(element, plot);
}
