// The `groovelog/score` entry point. Every export is a promise for good.
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export { extractArchive, type ExtractArchiveOptions } from './jobs/datasets/archive/extract.js';
export { ScoreDataset, type SplitOptions } from './jobs/datasets/dataset.js';
export {
  downloadDataset,
  type DownloadDatasetOptions,
  type DownloadProgress,
} from './jobs/datasets/download.js';
export type { DatasetArchive, DatasetInfo } from './jobs/datasets/info.js';
export type { DatasetFailure, DatasetItem, OpenDatasetOptions } from './jobs/datasets/load.js';
export { datasetInfo, listDatasets } from './jobs/datasets/registry.js';
export {
  synthesize,
  type SynthesizeOptions,
  synthesizeToFile,
  type SynthesizeToFileOptions,
} from './jobs/synthesize.js';
export { adaptChordModel, type AdaptChordModelOptions } from './score/analysis/chords/adapt.js';
export type { ChordExample } from './score/analysis/chords/examples.js';
export type { LabelChordsOptions } from './score/analysis/chords/hear.js';
export { type ChordLabel, labelChords } from './score/analysis/chords/label.js';
export {
  type ChordCandidate,
  chordLattice,
  type ChordLatticeBeat,
  type ChordLatticeOptions,
  estimateKey,
  type EstimateKeyOptions,
  type KeyEstimate,
} from './score/analysis/chords/lattice.js';
export { type ChordModel, loadChordModel, saveChordModel } from './score/analysis/chords/model.js';
export type { ChordQuality, ChordVocabulary } from './score/analysis/chords/names.js';
export { trainChordModel, type TrainChordModelOptions } from './score/analysis/chords/train.js';
export { type Metrics, metrics, type MetricsOptions } from './score/analysis/metrics.js';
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
export type { ParseScoreOptions, WarningOptions } from './score/options.js';
export { parseScore, parseScores } from './score/parse.js';
export { type NotationOptions, notationSvgs, writeNotation } from './score/pictures/notation.js';
export type { PictureFileOptions } from './score/pictures/output.js';
export { type PianoRollOptions, pianoRollSvg, writePianoRoll } from './score/pictures/roll.js';
export type { Dtype, TypedValues } from './score/representations/dtypes.js';
export {
  encodeNpy,
  type NpyOptions,
  parseNpy,
  readNpy,
  writeNpy,
} from './score/representations/npy.js';
export {
  fromRepresentation,
  type Representation,
  type RepresentationKind,
  type RepresentationOptions,
  toRepresentation,
} from './score/representations/representations.js';
export type { Tensor } from './score/representations/tensor.js';
export { SourceError } from './score/source.js';
export type { ProgramOptions, SynthControls } from './score/synth/controls.js';
export type { EventFilter, SynthEvent } from './score/synth/events.js';
export type { Preset } from './score/synth/font.js';
export type { SoundFontSource, SynthOptions } from './score/synth/settings.js';
export { type CreateSynthOptions, listPresets, Synth } from './score/synth/synth.js';
export { parseScale, readScale, type ReadScaleOptions } from './score/tuning/scala.js';
export {
  centsToRatio,
  csoundTable,
  type CsoundTableOptions,
  ratioToCents,
  type Scale,
  scaleFrequencies,
  scaleFrequency,
  type ScaleInput,
  scaleRatio,
  type ScaleRoot,
} from './score/tuning/scale.js';
export { type ScoreInput, type TrackInput, validateScore } from './score/validate.js';
