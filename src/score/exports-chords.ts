export { adaptChordModel, type AdaptChordModelOptions } from './analysis/chords/adapt.js';
export type { ChordExample } from './analysis/chords/examples.js';
export type { LabelChordsOptions } from './analysis/chords/hear.js';
export { type ChordLabel, labelChords } from './analysis/chords/label.js';
export {
  type ChordCandidate,
  chordLattice,
  type ChordLatticeBeat,
  type ChordLatticeOptions,
  estimateKey,
  type EstimateKeyOptions,
  type KeyEstimate,
} from './analysis/chords/lattice.js';
export { type ChordModel, loadChordModel, saveChordModel } from './analysis/chords/model.js';
export type { ChordQuality, ChordVocabulary } from './analysis/chords/names.js';
export { trainChordModel, type TrainChordModelOptions } from './analysis/chords/train.js';
