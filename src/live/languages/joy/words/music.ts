// Words that play notes, and that set how they are played.
import { MAX_STAGE_BEATS } from '../../../limits.js';
import { MAX_BPM, MIN_BPM } from '../../../../time/bpm.js';
import { expect, type Kind, LIST, needs, NUMBER, QUOTATION, ranged, ROUNDED } from '../kinds.js';
import type { Machine, Task, Words } from '../machine.js';
import { REST } from '../note-names.js';
import type { Manner } from '../performer.js';
import { List, type Value } from '../values.js';
import { wordsFrom } from './define.js';

export const PITCH = ranged('a pitch', 0, 127, ROUNDED);
export const NOTE: Kind<number> = {
  wants: `${PITCH.wants} or a rest`,
  read: (value) => (value === REST ? REST : PITCH.read(value)),
};
export const NOTES: Kind<Value> = { wants: 'a note or a list of notes', read: (value) => value };
const CHANNEL = ranged('a channel', 1, 16, ROUNDED);
const PERCENTAGE = ranged('a percentage', 0, 100);
const TEMPO = ranged('a tempo', MIN_BPM, MAX_BPM);
const LENGTH: Kind<number> = {
  wants: `a length above 0 and up to ${MAX_STAGE_BEATS}`,
  read(value) {
    const beats = NUMBER.read(value) ?? 0;
    return beats > 0 && beats <= MAX_STAGE_BEATS ? beats : undefined;
  },
};

/** In beats. */
const LENGTHS = {
  whole: 4,
  half: 2,
  quarter: 1,
  eighth: 0.5,
  '8th': 0.5,
  sixteenth: 0.25,
  '16th': 0.25,
};
/** Velocities. `f` is a note, so that one is spelt out. */
const DYNAMICS = { ppp: 16, pp: 33, p: 49, mp: 64, mf: 80, forte: 96, ff: 112, fff: 127 };

const listed = (value: Value) => (value instanceof List ? [...value] : [value]);
export const chordOf = (value: Value) => listed(value).map((note) => expect(NOTE, note));
/** A list inside a melody is a chord. */
const melodyOf = (value: Value) => listed(value).map(chordOf);

function change({ performer }: Machine, changes: Partial<Manner>): void {
  performer.manner = { ...performer.manner, ...changes };
}

function* onChannel(m: Machine, channel: number, work: List | Task): Task {
  const before = m.performer.manner.channel;
  change(m, { channel: channel - 1 });
  yield work;
  change(m, { channel: before });
}

/** Starts them all at once, and goes on from the end of the longest. */
function* together({ performer }: Machine, voices: (List | Task)[]): Task {
  const start = performer.end;
  let end = start;
  for (const voice of voices) {
    performer.moveTo(start);
    yield voice;
    end = Math.max(end, performer.end);
  }
  performer.moveTo(end);
}

/** Runs the code, and plays whatever it adds to the stack. */
function* part(m: Machine, code: List): Task {
  const floor = m.stack.size;
  yield code;
  const left: Value[] = [];
  while (m.stack.size > floor) left.push(m.pop());
  for (const notes of left.reverse()) m.performer.play(melodyOf(notes), false);
}

const isMelody = (value: Value): boolean =>
  value instanceof List ? [...value].every(isMelody) : ROUNDED.read(value) !== undefined;

export const MUSIC_WORDS: Words = {
  play: (m) => m.performer.play(melodyOf(m.take(NOTES)), m.isTopLevel),
  chord: (m) => m.performer.play([chordOf(m.take(NOTES))], m.isTopLevel),
  arp: (m) => m.performer.play(melodyOf(m.take(NOTES)), false),
  ...wordsFrom(
    LENGTHS,
    (beats) => (m) => m.performer.play(melodyOf(m.take(NOTES)), false, { beats }),
  ),
  together: (m) =>
    together(
      m,
      Array.from(m.take(LIST), (voice) => expect(QUOTATION, voice)),
    ),
  chan(m) {
    const [code, channel] = m.takeAll(QUOTATION, CHANNEL);
    if (!isMelody(code)) return onChannel(m, channel, code);
    return m.performer.play(melodyOf(code), false, { channel: channel - 1 });
  },
  /** The reader gives it the parts, each a channel and then code. */
  SEQ(m) {
    const parts = Array.from(m.take(LIST), (each) => {
      const { size, head, tail } = expect(LIST, each);
      if (size === 0) throw needs('a channel and its code', each);
      return onChannel(m, expect(CHANNEL, head), part(m, tail));
    });
    return together(m, parts);
  },

  tempo: (m) => m.stage.setTempo(m.take(TEMPO), { at: m.performer.place(m.isTopLevel) }),
  vol: (m) => change(m, { velocity: Math.floor((m.take(PERCENTAGE) * 127) / 100) }),
  quant: (m) => change(m, { quant: m.take(PERCENTAGE) }),
  beats: (m) => change(m, { beats: m.take(LENGTH) }),
  channel: (m) => change(m, { channel: m.take(CHANNEL) - 1 }),
  ...wordsFrom(DYNAMICS, (velocity) => (m) => change(m, { velocity })),
  ...wordsFrom({ staccato: 30, legato: 100 }, (quant) => (m) => change(m, { quant })),
  // oxlint-disable-next-line unicorn/no-thenable -- A table of words, which is never awaited.
  then: (m) => m.performer.followOn(),
};
