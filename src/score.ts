// The `groovelog/score` entry point. Every export is a promise for good.
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export { formatScore } from './score/encode.js';
export {
  readScore,
  type ReadScoreOptions,
  readScores,
  writeScore,
  type WriteScoreOptions,
} from './score/files.js';
export type { MidiProblem, MidiRule } from './score/formats/midi/check.js';
export type {
  ChannelMessage,
  Division,
  MetaMessage,
  MidiEvent,
  MidiFile,
  SystemMessage,
} from './score/formats/midi/events.js';
export type { Pairing } from './score/formats/midi/notes.js';
export {
  bulkTuningMessage,
  type KeyTuning,
  noteTuningMessage,
  octaveTuningMessage,
  parseTuningMessage,
  type Tuning,
  type TuningOptions,
} from './score/formats/midi/tuning.js';
export type { BinaryFormat, ScoreFormat } from './score/formats/names.js';
export { controllerName, drumName, programName } from './score/general-midi.js';
export { listNotes, type PlayedNote } from './score/list-notes.js';
export { checkMidi, encodeMidi, midiToScore, parseMidi, scoreToMidi } from './score/midi.js';
export type {
  Annotation,
  Chord,
  Controller,
  KeySignature,
  MidiLayout,
  Note,
  RawMessage,
  Score,
  ScoreEvent,
  ScoreMetadata,
  ScoreTrack,
  Tempo,
  Ticks,
  Timed,
  TimedText,
  TimeSignature,
} from './score/model.js';
export type { ParseScoreOptions, WarningOptions } from './score/options.js';
export { parseScore, parseScores } from './score/parse.js';
export { SourceError } from './score/source.js';
export { type ScoreInput, type TrackInput, validateScore } from './score/validate.js';
export { concatenate, merge, mix } from './score/operations/combine.js';
export {
  filterChannels,
  removeDuplicateNotes,
  simplify,
  type SimplifyOptions,
} from './score/operations/filter.js';
export {
  extractText,
  noteOnSimilarity,
  type ScoreStatistics,
  statistics,
  type TrackStatistics,
} from './score/operations/inspect.js';
export { clip, transpose } from './score/operations/pitch.js';
export {
  changeResolution,
  segment,
  shift,
  toMilliseconds,
  trimIntro,
} from './score/operations/time.js';
