// The effects that are inserted between a deck's trim and its fader, in the order of its chain.
import type { MixRow, MixRowOf } from '../../events/rows.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { MoveType } from '../moves/move.js';
import type { Cycle, Param } from '../params.js';
import type { Processor, Tunable } from '../processor.js';
import { RAMP_FRAMES } from '../span.js';
import { Compressor } from './compressor.js';
import { Distortion } from './distortion.js';
import { Echo } from './echo.js';
import { Eq } from './eq.js';
import { Filter } from './filter.js';
import { Flanger } from './flanger.js';
import { LfoFilter } from './lfo-filter.js';
import { Panner } from './panner.js';
import { Phaser } from './phaser.js';
import { Robot } from './robot.js';
import { Roll, SEAM_FRAMES } from './roll.js';
import { Trance } from './trance.js';

/** What an effect is made with, besides its row's plain numbers. */
export interface Controls {
  /** The row's curve. A `wet` one is applied outside the effect. */
  readonly curve: Param;
  readonly cycle: Cycle;
  /** The longest cycle, or the effect's whole life if that is shorter. */
  readonly longest: Frames;
  /** The frame from which it is heard, and how many it is given before that. */
  readonly start: Frames;
  readonly lead: Frames;
}

export interface Kind<Row> {
  /** The field that holds its curve. */
  readonly curve?: 'wet' | 'hz' | 'db' | 'drive';
  /** Frames for which it listens before it is heard, so that it does not start from nothing. */
  readonly lead?: Frames;
  /** Whether rows that lie end to end, and differ only in their curves, are one unbroken effect. */
  readonly joins?: boolean;
  /** Whether it sounds on when the deck falls silent. */
  readonly rings?: boolean;
  make(row: Row, controls: Controls): Processor & Partial<Tunable<Row>>;
}

/** A 30 Hz filter has settled by then. */
const SETTLING = SAMPLE_RATE / 5;

const kind = <Type extends MixRow['type']>(of: Kind<MixRowOf<Type>>) => of;

const KINDS = {
  roll: kind<'roll'>({
    curve: 'wet',
    lead: SEAM_FRAMES,
    make: (_, { cycle, longest, lead }) => new Roll(cycle, longest, lead),
  }),
  robot: kind<'robot'>({
    curve: 'wet',
    joins: true,
    make: ({ hz }, { start }) => new Robot(hz, start),
  }),
  distortion: kind<'distortion'>({
    curve: 'drive',
    joins: true,
    make: (_, { curve }) => new Distortion(curve),
  }),
  eq: kind<'eq'>({
    curve: 'db',
    lead: SETTLING,
    joins: true,
    make: ({ band }, { curve }) => new Eq(band, curve),
  }),
  filter: kind<'filter'>({
    curve: 'hz',
    lead: SETTLING,
    joins: true,
    make: ({ mode }, { curve }) => new Filter(mode, curve),
  }),
  lfoFilter: kind<'lfoFilter'>({
    curve: 'wet',
    lead: SETTLING,
    make: ({ mode, centerHz, depthHz }, { cycle }) =>
      new LfoFilter(mode, centerHz, depthHz, cycle.phase),
  }),
  flanger: kind<'flanger'>({
    curve: 'wet',
    lead: RAMP_FRAMES,
    make: (_, { cycle }) => new Flanger(cycle.phase),
  }),
  phaser: kind<'phaser'>({
    curve: 'wet',
    lead: SETTLING,
    make: (_, { cycle }) => new Phaser(cycle.phase),
  }),
  compressor: kind<'compressor'>({ joins: true, make: (row) => new Compressor(row) }),
  trance: kind<'trance'>({ curve: 'wet', make: ({ duty }, { cycle }) => new Trance(cycle, duty) }),
  panner: kind<'panner'>({
    curve: 'wet',
    make: ({ depth }, { cycle }) => new Panner(cycle.phase, depth),
  }),
  echo: kind<'echo'>({
    curve: 'wet',
    lead: RAMP_FRAMES,
    joins: true,
    rings: true,
    make: ({ feedback }, { cycle, longest, lead }) =>
      new Echo(cycle.period, longest, feedback, lead),
  }),
};

export type EffectType = Exclude<
  MixRow['type'],
  'tempo' | 'load' | 'unload' | 'pause' | 'cue' | 'volume' | MoveType
>;

export const CHAIN: readonly string[] = Object.keys(KINDS);

export const kindOf = (type: EffectType) => KINDS[type] as Kind<MixRowOf<EffectType>>;
