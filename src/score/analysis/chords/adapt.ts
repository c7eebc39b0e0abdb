// Expectation-maximization on scores with no labels.
import * as v from 'valibot';
import { GroovelogError, within } from '../../../errors.js';
import { callback, fields, integer, number, parse } from '../../../validate.js';
import { checkScore, type ScoreInput } from '../../validate.js';
import { chainOf } from './chain.js';
import { Counts } from './counts.js';
import { Emissions, lastSounding } from './evidence.js';
import { featuresOf } from './features.js';
import { type Frame, framesOf } from './frames.js';
import { defaultModel } from './hear.js';
import { type ChordModel, MODEL } from './model.js';
import { CHORDS, GROUPS, KEYS } from './names.js';
import { posterior } from './posterior.js';
import { SONGS, stepper, WORK_OPTIONS, type WorkOptions } from './work.js';

/** What `adaptChordModel` takes. */
export interface AdaptChordModelOptions extends WorkOptions {
  /** Where to start. The default is the model that comes with groovelog. */
  model?: ChordModel;
  /** The default is 3. */
  iterations?: number;
  /** How many observations each row of the starting model's tables counts for. The default is 200. */
  priorWeight?: number;
  /** Told the log-likelihood, up to a constant, under the model that each iteration starts from. */
  onIteration?: (report: { iteration: number; logLikelihood: number }) => void;
}

const OPTIONS = fields({
  ...WORK_OPTIONS,
  model: v.optional(MODEL),
  iterations: v.optional(integer(1, 10_000), 3),
  priorWeight: v.optional(number(1e-6, 1e9), 200),
  onIteration: v.optional(callback<NonNullable<AdaptChordModelOptions['onIteration']>>()),
});

/** Gives a new model whose tables are fitted to unlabelled scores by EM. The networks stay. */
export async function adaptChordModel(
  scores: ScoreInput[],
  options: AdaptChordModelOptions = {},
): Promise<ChordModel> {
  const checked = parse(OPTIONS, options, 'adaptChordModel options');
  const { model: prior = structuredClone(defaultModel()), iterations, priorWeight } = checked;
  const given = parse(SONGS, scores, 'the scores');
  const step = stepper(checked, given.length * (iterations + 1));
  const songs: Frame[][] = [];
  for (const [i, score] of given.entries()) {
    const { frames } = within(`scores[${i}]`, () => framesOf(checkScore(score)));
    if (lastSounding(frames) < 0)
      throw new GroovelogError('invalid_argument', `scores[${i}] has no pitched notes`);
    songs.push(frames);
    await step();
  }

  let model = prior;
  for (let iteration = 1; iteration <= iterations; iteration++) {
    const counts = new Counts(prior.tables, priorWeight);
    let logLikelihood = 0;
    for (const frames of songs) {
      logLikelihood += addExpected(model, frames, counts);
      await step();
    }
    checked.onIteration?.({ iteration, logLikelihood });
    model = { ...model, tables: counts.tables() };
  }
  return model;
}

/** Gives the song's log-likelihood. */
function addExpected(model: ChordModel, frames: Frame[], counts: Counts): number {
  const chain = chainOf(model.tables);
  const draws = { moves: chain.moves.map(() => 0), picks: chain.picks.map(() => 0) };
  const last = lastSounding(frames);
  const chords = new Float64Array(CHORDS);
  const visit = (t: number, states: Float64Array) => {
    chords.fill(0);
    for (let key = 0; key < KEYS; key++) {
      let share = 0;
      for (let chord = 0; chord < CHORDS; chord++) {
        chords[chord]! += states[key * CHORDS + chord]!;
        share += states[key * CHORDS + chord]!;
      }
      counts.addScale(frames[t]!, key, share, t === last);
    }
    chords.forEach((share, chord) => counts.addTones(frames[t]!, chord, share));
  };
  const evidence = new Emissions(model).ofSong(frames, featuresOf(frames));
  const logLikelihood = posterior(chain, evidence, visit, draws);

  draws.picks.forEach((count, i) => counts.addPick(Math.floor(i / CHORDS), i % CHORDS, count));
  draws.moves.forEach((count, i) => {
    const from = Math.floor(i / GROUPS);
    counts.addMove(Math.floor(from / GROUPS), from % GROUPS, i % GROUPS, count);
  });
  return logLikelihood;
}
