// The `groovelog/input` entry point. Every export is a promise for good.
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export { type Judgement, judgePlay, medianOffset, type Play } from './input/judge-play.js';
export type { Hit, JudgeRule, Miss, RailInput, TimedNote } from './input/judge.js';
export type { Microseconds } from './time/units.js';
