// The `groovelog/live` entry point. Every export is a promise for good.
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export type { LiveState } from './live/band.js';
export type {
  Interpreter,
  Language,
  ParameterInfo,
  Stage,
  StageNote,
  StagePlace,
  StageRequest,
} from './live/language.js';
export { NreplClient } from './live/nrepl/client.js';
export type { NreplCriteria } from './live/nrepl/criteria.js';
export type { NreplMessage, NreplValue } from './live/nrepl/message.js';
export { NreplServer, type NreplServerOptions } from './live/nrepl/server.js';
export { OscServer, type OscServerOptions } from './live/osc/server.js';
export type { EvaluateOptions, LanguageOptions, LiveSessionOptions } from './live/options.js';
export type { ParameterOptions, LiveParameters } from './live/parameters.js';
export type { Evaluation } from './live/evaluation.js';
export type { LiveCommit } from './live/record/travel.js';
export { listLanguages, registerLanguage } from './live/registry.js';
export {
  runCode,
  runCodeFile,
  type RunCodeFileOptions,
  type RunCodeOptions,
} from './live/render.js';
export type { PortName } from './live/routing.js';
export { LiveSession } from './live/session.js';
export type { HeardNote } from './live/sound/outputs.js';
export { SourceError } from './score/source.js';
