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

interface RunInfo {
  id: string;
  name: string;
  notes: string;
  tags: string[];
  pinned: boolean;
  imported: boolean;
  startedAt: string;
  duration: number;
  state: string;
}

interface JointSettings {
  angleDeg: number;
  phaseDeg: number;
  planeDeg: number;
  inputTrunnionDeg: number;
  outputTrunnionDeg: number;
  crossErrorDeg: number;
}

interface DrivelineSettings {
  joints: JointSettings[];
  inputZeroDeg: number | null;
  stiffnessNmPerRad?: number | null;
  dampingRatio?: number;
  backlashDeg?: number;
}
interface SimulatorState { speedRpm: number; anglesDeg: number[]; modeHz: number }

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
  startedAt: string;
  geometry: string;
  nextGeometry: string;
  simulator: SimulatorState | null;
}

interface RunRow { run: RunInfo; cells: string[]; verdict: Finding }
interface RunListView { headers: string[]; rows: RunRow[]; total: number }

interface RunView {
  run: RunInfo;
  settings: Settings;
  correction: string | null;
  shaftOffer: { text: string; change: object | null } | null;
  results: Fact[];
  gauges: Gauge[];
  findings: Finding[];
  setup: Fact[];
  quality: Fact[];
  orders: TextTable;
  events: EventPage;
  plots: Plots;
}

interface StretchView { bySample: boolean; longestBySample: number; revolution: Span | null; plots: Plots }
interface OverlayView { table: TextTable; plots: Plot[] }
interface RegressionColumns { results: string[]; factors: string[] }
interface RegressionView { findings: Finding[]; facts: Fact[]; terms: TextTable; plots: Plot[] }

type Shaft = 'input' | 'output';
type Channels = Record<Shaft, EncoderSettings>;
interface EncoderSettings { countsPerRev: number; reverse: boolean; wrap: number | null; gearRatio: number; keepsZero: boolean }
interface DeviceSettings { port?: string | null; protocol?: string; columns?: string[] | null; units?: DeviceSettings[] | null }

interface Settings {
  rig: { name: string; outputInertiaKgM2: number; loadTorqueNm: number };
  driveline: DrivelineSettings;
  channels: Channels;
  devices: DeviceSettings[];
  analysis: { geometryToleranceDeg: number };
  alarms: Record<string, number | null>;
}

interface SetupState { settings: Settings; file: string; saved: boolean; backup: string | null; calibration: string | null; notes: string[] }
interface ShaftReading { value: number; degrees: number; text: string }
interface HeardView { device: DeviceSettings; lines: string[]; facts: Fact[]; warnings: string[] }
interface HandTurn { countsPerRev: number | null; reverse: boolean | null; wrap: number | null; certain: boolean; text: string }
interface CalibrationTrial { runId: string; orders: TextTable; cautions: Finding[] }

interface PlanRow { id: string; name: string; state: string; running: boolean }
interface PlanCell { point: number; state: 'measured' | 'current' | 'open'; label: string }

interface PlanView {
  name: string;
  stage: 'angle' | 'speed' | 'recording' | 'stopped';
  point: number;
  prompt: string;
  detail: string;
  problem: string | null;
  complete: boolean;
  angles: string[];
  rows: { speed: string; cells: PlanCell[] }[];
  runIds: string[];
}

interface CampaignView { table: TextTable; runIds: string[]; findings: Finding[]; plots: Plot[] }

interface EventPage { events: BenchEvent[]; offset: number; total: number }
interface MonitorView { plots: Plots; note: string; storage: Fact[]; webhook: Fact[] }
