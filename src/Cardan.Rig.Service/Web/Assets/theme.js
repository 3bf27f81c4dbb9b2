// Light or dark: as the system has it, until the user chooses.
import { recall, remember } from './dom.js';

const root = document.documentElement;
root.dataset.theme = recall('theme') ?? (matchMedia('(prefers-color-scheme: light)').matches ? 'light' : 'dark');

export function switchTheme() {
  root.dataset.theme = root.dataset.theme === 'light' ? 'dark' : 'light';
  remember('theme', root.dataset.theme);
  window.dispatchEvent(new Event('themechange'));
}
