// What every kind of decoding starts from.
import * as v from 'valibot';
import { checkScore, type ScoreInput } from '../../validate.js';
import { type Chain, chainOf } from './chain.js';
import { DEFAULT_MODEL_JSON } from './default-model.js';
import { Emissions, type Evidence } from './evidence.js';
import { featuresOf } from './features.js';
import { type Frames, framesOf } from './frames.js';
import { type ChordModel, MODEL } from './model.js';
import { type ChordVocabulary, reductionTo, UNKNOWN, VOCABULARY } from './names.js';

/** What `labelChords` takes. */
export interface LabelChordsOptions {
  /** The default comes with groovelog, and was trained on pop piano arrangements. */
  model?: ChordModel;
  /** The default is `full`. A seventh that is left out is called by its triad, if that is in. */
  vocabulary?: ChordVocabulary;
}

export const LABEL_OPTIONS = { model: v.optional(MODEL), vocabulary: v.optional(VOCABULARY) };

export interface Heard extends Frames {
  chain: Chain;
  evidence: Evidence[];
  /** What each chord is called in the vocabulary. */
  reduction: number[];
}

let parsed: ChordModel | undefined;
export const defaultModel = (): ChordModel =>
  (parsed ??= JSON.parse(DEFAULT_MODEL_JSON) as ChordModel);

export function hear(score: ScoreInput, options: LabelChordsOptions): Heard {
  const { model = defaultModel(), vocabulary = 'full' } = options;
  const { frames, origin } = framesOf(checkScore(score));
  const evidence = new Emissions(model).ofSong(frames, featuresOf(frames));
  const reduction = reductionTo(vocabulary);
  reduction.forEach((name, chord) => {
    if (name === UNKNOWN) for (const { chords } of evidence) chords[chord] = 0;
  });
  return { frames, origin, chain: chainOf(model.tables), evidence, reduction };
}
