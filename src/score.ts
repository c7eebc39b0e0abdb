// The `groovelog/score` entry point. Every export is a promise for good.
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export { formatScore } from './score/encode.js';
export { listNotes, type PlayedNote } from './score/list-notes.js';
export { parseScore, parseScores } from './score/parse.js';
export { SourceError } from './score/source.js';
export { validateScore } from './score/validate.js';
