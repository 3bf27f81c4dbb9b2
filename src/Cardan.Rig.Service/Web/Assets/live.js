// The live view: plots, assessment and health.
import { chartsIn } from './chart.js';
import { find, write } from './dom.js';
import { showLiveEvents } from './events.js';
import { showFacts, showFindings } from './parts.js';

const AREAS = ['omega', 'omegaFolded', 'orders', 'epsilon', 'epsilonFolded', 'torque', 'residual', 'residualFolded', 'waterfall'];

const charts = chartsIn(find('#live-plots'), AREAS);
const windowChoice = find('#window', HTMLSelectElement);
const pause = find('#pause');
const curtain = find('#curtain');

/** @type {Date | null} */
let pausedAt = null;
/** @type {LiveView | undefined} */
let status;
/** @type {Plots} */
let plots = {};
/** @type {Set<string>} */
const waiting = new Set();

pause.onclick = () => setPaused(!pausedAt);

/** @param {boolean} paused */
function setPaused(paused) {
  pausedAt = paused ? new Date() : null;
  pause.ariaPressed = String(paused);
  pause.textContent = paused ? 'Resume' : 'Pause';
  if (paused) {
    waiting.clear();
  } else {
    charts.forEach((chart) => chart.resetZoom());
    showPlots(plots);
  }
  showState();
}

// Paused plots stay readable whatever the bench does next, and say that they are paused.
function showState() {
  const hint = pausedAt
    ? `Plots paused at ${pausedAt.toLocaleTimeString()}. The readouts stay live.`
    : 'Drag to zoom; double-click to undo.';
  write('#live-hint', hint);
  write('#curtain', status?.headline ?? '');
  find('#live-plots').classList.toggle('paused', Boolean(pausedAt));
  curtain.hidden = Boolean(pausedAt) || !status?.headline;
  curtain.className = ['lost', 'no-device', 'no-data', 'failed'].includes(status?.state ?? '') ? 'bad' : '';
}

// One chart to a task, so that the page answers the user between them, and a slow computer skips updates rather than queueing them.
function drawNext() {
  const [area] = waiting;
  waiting.delete(area);
  const plot = plots[area];
  // Once the speed has changed, the waterfall takes the place of the order spectrum.
  find('#live-plots').classList.toggle('sweeping', Boolean(plots.waterfall));
  if (plot) {
    const extra = plot.series.some((series) => series.name === 'Sensor');
    charts.get(area)?.[area === 'waterfall' ? 'show' : 'follow']({ ...plot, legend: extra });
  }
  if (waiting.size > 0) {
    setTimeout(drawNext);
  }
}

/** How many revolutions the plots span. */
export function revolutions() {
  return Number(windowChoice.value);
}

/** @param {() => void} listener */
export function onWindowChange(listener) {
  windowChoice.onchange = () => {
    setPaused(false);
    listener();
  };
}

/** @param {Plots} latest */
export function showPlots(latest) {
  plots = latest;
  if (!pausedAt) {
    if (waiting.size === 0) {
      setTimeout(drawNext);
    }
    AREAS.forEach((area) => waiting.add(area));
  }
}

/** @param {LiveView} view */
export function showStatus(view) {
  status = view;
  showState();
  showFindings(find('#live-findings'), view.findings);
  showFacts(find('#health'), view.health);
  showLiveEvents(find('#live-events'), view);
}
