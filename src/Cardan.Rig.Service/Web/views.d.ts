// What the routes under /api give the dashboard. Each mirrors the C# record of the same name.
type Plot = import('../Pages/Assets/plot.js').Plot;
type Plots = Record<string, Plot | undefined>;
type Span = [number, number];
type Tone = 'neutral' | 'good' | 'warning' | 'bad';

interface Gauge { key: string; label: string; value: string; unit: string; note: string; tone: Tone; share: number | null }
interface Finding { tone: Tone; text: string; code?: string | null }
interface Fact { label: string; value: string; tone: Tone }
interface TextTable { headers: string[]; rows: string[][]; textColumns: number }
interface BenchEvent { time: number; kind: string; text: string }
interface RunInfo { id: string; name: string; notes: string; startedAt: string; duration: number; state: string }

interface JointSettings {
  angleDeg: number;
  phaseDeg: number;
  planeDeg: number;
  inputTrunnionDeg: number;
  outputTrunnionDeg: number;
  crossErrorDeg: number;
}

interface DrivelineSettings { joints: JointSettings[]; inputZeroDeg: number | null }
interface SimulatorState { speedRpm: number; anglesDeg: number[] }

interface LiveView {
  rig: string;
  run: RunInfo | null;
  elapsed: string;
  state: string;
  headline: string;
  notices: Finding[];
  gauges: Gauge[];
  findings: Finding[];
  health: Fact[];
  events: BenchEvent[];
  geometry: string;
  nextGeometry: string;
  simulator: SimulatorState | null;
}

interface RunRow { run: RunInfo; cells: string[]; verdict: Finding }
interface RunListView { headers: string[]; rows: RunRow[]; total: number }

interface RunView {
  run: RunInfo;
  driveline: DrivelineSettings;
  gauges: Gauge[];
  findings: Finding[];
  setup: Fact[];
  quality: Fact[];
  orders: TextTable;
  events: BenchEvent[];
  plots: Plots;
}

interface StretchView { bySample: boolean; longestBySample: number; revolution: Span | null; plots: Plots }
interface OverlayView { table: TextTable; plots: Plot[] }
interface RegressionColumns { results: string[]; factors: string[] }
interface RegressionView { findings: Finding[]; facts: Fact[]; terms: TextTable; plots: Plot[] }
