// Building and finding elements. Text goes in as text nodes, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * An element that the page is known to have.
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} selector
 * @param {new () => Kind} [kind]
 * @param {ParentNode} [within]
 */
export function find(selector, kind, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof (kind ?? HTMLElement))) {
    throw new Error(`The page has no ${selector}.`);
  }
  return /** @type {Kind} */ (element);
}

/**
 * @param {HTMLFormElement} form
 * @param {string} name
 */
export function field(form, name) {
  return /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
}

/** @type {WeakMap<HTMLElement, string>} */
const shown = new WeakMap();

/**
 * Builds an element's children anew only when their data has changed, which spares the processor and the user's selection.
 * @template Data
 * @param {HTMLElement} element
 * @param {Data} data
 * @param {(data: Data) => (Node | string)[]} build
 */
export function fill(element, data, build) {
  const text = JSON.stringify(data);
  if (shown.get(element) !== text) {
    shown.set(element, text);
    element.replaceChildren(...build(data));
  }
}

/**
 * @param {string} selector
 * @param {string} text
 */
export function write(selector, text) {
  fill(find(selector), text, () => [text]);
}

/**
 * A text field, since a number field would silently drop a decimal comma in some locales.
 * @param {string} label
 * @param {number | null} value
 */
export function numberInput(label, value) {
  return make('input', { type: 'text', inputMode: 'decimal', autocomplete: 'off', ariaLabel: label, value: String(value ?? '') });
}

/**
 * @param {string} typed With a decimal point or comma.
 * @param {HTMLInputElement} input
 */
function parseNumber(typed, input) {
  const text = typed.trim().replace(',', '.').replace('−', '-');
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(text)) {
    throw new Error(`${input.ariaLabel}: '${typed}' is not a number.`);
  }
  // "1,500" is 1.5 in Berlin and 1500 in London.
  if (/^[1-9]\d{0,2},\d{3}$/.test(typed.trim())) {
    throw new Error(`${input.ariaLabel}: write '${typed}' as ${text} or as ${text.replace('.', '')}.`);
  }
  return Number(text);
}

/** @param {HTMLInputElement} input */
export function typedNumber(input) {
  return parseNumber(input.value, input);
}

/** @param {HTMLInputElement} input */
export function typedNumberOrNull(input) {
  return input.value.trim() === '' ? null : typedNumber(input);
}

/**
 * Between the numbers stand spaces, semicolons, or commas with a space after them. Two or more bare commas can only separate.
 * @param {HTMLInputElement} input
 */
export function typedNumbers(input) {
  const words = input.value.split(/[\s;]+|,\s+|,$/).filter((word) => word !== '');
  return words.flatMap((word) => (word.split(',').length > 2 ? word.split(',') : [word])).map((word) => parseNumber(word, input));
}

/**
 * A choice that this browser made earlier. Some browsers refuse storage to a saved page.
 * @param {string} key
 */
export function recall(key) {
  try {
    return localStorage.getItem(`cardan ${key}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string} value
 */
export function remember(key, value) {
  try {
    localStorage.setItem(`cardan ${key}`, value);
  } catch {
    // The choice then holds until the page is closed.
  }
}
