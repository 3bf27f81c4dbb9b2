// Shows an alarm or a fault in the tab's title and icon. It asks by itself, since the live stream is closed while the tab is hidden.
import { find } from './dom.js';

const ASK_MS = 2000;

const icon = find('link[rel=icon]', HTMLLinkElement);
const usual = { title: document.title, icon: icon.href };

/** @returns {Promise<string | null>} */
async function attention() {
  try {
    const reply = await fetch('/api/views/attention', { signal: AbortSignal.timeout(5 * ASK_MS) });
    return reply.ok ? (await reply.json()).text : 'Offline';
  } catch {
    return 'Offline';
  }
}

export async function watchForAlarms() {
  const text = await attention();
  const title = text ? `⚠ ${text} – ${usual.title}` : usual.title;
  if (document.title !== title) {
    document.title = title;
    icon.href = text ? '/assets/icon-alarm.svg' : usual.icon;
  }
  setTimeout(watchForAlarms, ASK_MS);
}
