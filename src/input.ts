// The `groovelog/input` entry point. Every export is a promise for good.
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export { type Judgement, judgePlay, medianOffset, type Play } from './input/judge-play.js';
export type { Hit, JudgeRule, Miss, RailInput, TimedNote } from './input/judge.js';
export { LiveJudge, type LiveJudgeOptions, type Verdict } from './input/live-judge.js';
export { type PlayRecord, replayPlay } from './input/play-record.js';
export type { AxisMove, RailBinding } from './input/rails.js';
export { type ChartNote, timeNotes } from './input/time-notes.js';
export type { Microseconds } from './time/units.js';
export type { DeviceEvent, InputEvent, MidiInputEvent, MouseButton } from './input/events.js';
export { Input, type InputState, type InputStats } from './input/input.js';
export type {
  InputBackend,
  InputDevice,
  InputOptions,
  InputSelection,
  MidiPort,
} from './input/options.js';
export type { HostEvent, PushedEvent } from './input/pushed.js';
export { now } from './time/now.js';
export { MidiOutput, type SendOptions } from './input/midi/output.js';
