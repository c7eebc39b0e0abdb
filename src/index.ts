// The `groovelog` entry point. Every export is a promise for good.
export type { JobOptions } from './actors/job-pool.js';
export type { Progress } from './actors/job-protocol.js';
export type { EditorChange, TimelineChange } from './actors/project-store.js';
export type { Pcm } from './audio/pcm.js';
export type { ImportChartOptions, ChartReport } from './editor/chart/options.js';
export { type AnyTimeline, Editor, type EditorOptions } from './editor/editor.js';
export type { RowPatch, RowSelector } from './editor/edits.js';
export type { ImportOptions } from './editor/import-options.js';
export type { KeyValues } from './editor/key-values.js';
export type { MusicTimeline, NewMusic } from './editor/music.js';
export type { PdjeReport } from './editor/pdje/layout.js';
export type { PreviewOptions } from './editor/preview.js';
export { recoverProject, type Recovery } from './editor/recover.js';
export type { EventsOptions, EventSource } from './editor/replay.js';
export type {
  ExportScoreOptions,
  ImportScoreOptions,
  ScoreReport,
} from './editor/score/exchange.js';
export type { RowCounts } from './editor/score/store.js';
export type { Timeline } from './editor/timeline.js';
export type { Transaction, TransactionTimeline } from './editor/transaction.js';
export { type Verification, verifyProject } from './editor/verify.js';
export type { MergeOptions, MergeResult, Versioned } from './editor/versioned.js';
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export type { Author, Change, Diff, LogEvent, Move, Sequence } from './events/events.js';
export type { EventRange } from './events/lmdb/inspect.js';
export type {
  Curve,
  Entry,
  Json,
  KeyValue,
  MixRow,
  MixRowOf,
  MusicInfo,
  NoteRow,
  RowId,
  Stored,
  TempoRow,
} from './events/rows.js';
export type { TimelineName } from './events/timeline-name.js';
export {
  mixdown,
  type MixdownOptions,
  type MixdownReport,
  mixdownToFile,
  type MixdownToFileOptions,
} from './jobs/mixdown.js';
export type { AddOptions, AddResult, AddSummary } from './library/add-files.js';
export { Engine, type EngineOptions } from './library/engine.js';
export type {
  Library,
  MusicName,
  MusicQuery,
  NewLibraryMusic,
  PushOptions,
} from './library/library.js';
export type { LintProblem, LintRule } from './mix/lint.js';
export type { EffectSettings } from './mix/live/settings.js';
export type { Track, TrackMusic } from './mix/track.js';
export type { Channel, LiveEffect } from './player/channel.js';
export { Clock, type ClockHandle } from './player/clock.js';
export type { OutputDevice } from './player/device/protocol.js';
export type { DeckOptions, LiveDeck } from './player/live-deck.js';
export type { LiveSynth } from './player/live-synth.js';
export type { PlayerStats } from './player/meter.js';
export type { PlayerMode, PlayerOptions, PlayerState } from './player/options.js';
export { type Loop, Player } from './player/player.js';
export type { Sample } from './player/sample.js';
export type { SoundSource } from './player/sound-source.js';
export type { Commit, TimelineLog } from './projections/commits.js';
export type { GitExport } from './projections/git/export.js';
export type { Conflict, Side } from './projections/merge.js';
export type { Music, MusicEntry } from './projections/music-table.js';
export type { CommitRef } from './projections/resolve.js';
export type { RowRange } from './projections/row-table.js';
export type { ProjectContent } from './projections/state-at.js';
export type { LibraryMusic, Page } from './store/library/entries.js';
export { beat } from './time/beat.js';
export type { Beats, Frames, Microseconds } from './time/units.js';
