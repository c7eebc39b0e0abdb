// One Alda score, written piece by piece. A quarter note of the score is a beat of the session, and each part
// of the score is a part of the stage, so it goes on from where it was.
import { AldaEvaluator, type AldaPart } from '../../../score/formats/alda/evaluator.js';
import type { AldaSound } from '../../../score/formats/alda/recording.js';
import { MIX, toMidi } from '../../../score/formats/alda/to-score.js';
import { CONTROLLER, PROGRAM } from '../../../score/formats/midi/messages.js';
import type { Tempo } from '../../../score/model.js';
import { Source } from '../../../score/source.js';
import { snapBeat } from '../../../time/beat.js';
import { clampBpm } from '../../../time/bpm.js';
import { lastAtOrBelow } from '../../../time/search.js';
import type { Interpreter, Stage, StagePlace } from '../../language.js';
import { inspect, WORDS } from './inspect.js';

/** Of a millisecond: what sums of doubles may be out by. */
const NOISE = 1e-6;
const SOUNDING = ['note', 'chord', 'cram', 'sequence', 'repeat', 'variable'];

export class AldaInterpreter implements Interpreter {
  readonly #evaluator = new AldaEvaluator();

  evaluate(code: string, stage: Stage): void {
    const evaluator = this.#evaluator;
    const before = { parts: evaluator.parts, tempoTimes: evaluator.tempoTimes };
    const sounds = evaluator.feed(new Source(code, stage.source)).sort((a, b) => a.time - b.time);
    const { parts, tempos } = evaluator;
    if (parts.length === 0 && evaluator.syntax.at(-1)!.some(({ type }) => SOUNDING.includes(type)))
      stage.print('No part plays this: name an instrument first, as in "piano: c d e"\n');
    const beatAt = beatsUnder(tempos);
    const placeOf = placer(parts, before.parts, sounds, beatAt);

    const times = tempos.map(({ time }) => time);
    for (const time of newOf(evaluator.tempoTimes, before.tempoTimes)) {
      const { qpm } = tempos[lastAtOrBelow(times, time)]!;
      stage.setTempo(clampBpm(qpm), placeOf(leadOf(parts), time));
    }

    // Another language may have used a channel since, so each is told its instrument afresh.
    const settings = new Map<string, number>();
    for (const sound of sounds) {
      const { part, channel, pitch, time } = sound;
      const place = placeOf(part, time);
      const set = (value: number, ...head: number[]) => {
        if (settings.get(String(head)) !== value) stage.send([...head, value], place);
        settings.set(String(head), value);
      };
      set(parts[part]!.program, PROGRAM | channel);
      for (const { controller, level } of MIX)
        set(toMidi(sound[level]), CONTROLLER | channel, controller);
      const duration = snapBeat(beatAt(time + sound.audible) - beatAt(time));
      stage.note({ ...place, duration, pitch, channel, velocity: toMidi(sound.volume) });
    }
    for (const [index, { time }] of parts.entries())
      if (time !== (before.parts[index]?.time ?? 0)) stage.extend(placeOf(index, time));
  }

  words(): string[] {
    return [...WORDS, ...this.#evaluator.parts.map(({ name }) => `${name}:`)];
  }

  inspect(topic: string): unknown {
    return inspect(topic, this.#evaluator);
  }
}

/** What a list has more often than an earlier one. */
function newOf(times: number[], earlier: number[]): Set<number> {
  const counts = new Map<number, number>();
  for (const time of times) counts.set(time, (counts.get(time) ?? 0) + 1);
  for (const time of earlier) counts.set(time, (counts.get(time) ?? 0) - 1);
  return new Set(times.filter((time) => counts.get(time)! > 0));
}

/** The part whose time a change of tempo is counted in. */
const leadOf = (parts: AldaPart[]) =>
  Math.max(
    0,
    parts.findIndex(({ isCurrent }) => isCurrent),
  );

/** Gives the beat of a time in milliseconds. */
function beatsUnder(tempos: Tempo[]): (time: number) => number {
  const times = tempos.map(({ time }) => time);
  const beats = [0];
  const from = (i: number, time: number) =>
    beats[i]! + ((time - times[i]!) * tempos[i]!.qpm) / 60_000;
  for (let i = 1; i < tempos.length; i++) beats.push(from(i - 1, times[i]!));
  return (time) => from(lastAtOrBelow(times, time), time);
}

/**
 * A part's times count from where it stood. One that goes back, to a marker or into another voice, plays
 * over what it has played, and so does not wait for that.
 */
function placer(
  parts: AldaPart[],
  before: AldaPart[],
  sounds: AldaSound[],
  beatAt: (time: number) => number,
) {
  const firsts = new Map<number, number>();
  for (const { part, time } of sounds) if (!firsts.has(part)) firsts.set(part, time);
  const counts = new Map<string, number>();
  const lanes = parts.map(({ name }, index) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const [stood, first] = [before[index]?.time ?? 0, firsts.get(index) ?? Infinity];
    return first < stood - NOISE
      ? { origin: first }
      : { origin: stood, part: count > 1 ? `${name} ${count}` : name };
  });
  return (index: number, time: number): StagePlace => {
    const { origin, part } = lanes[index] ?? { origin: 0 };
    return { at: snapBeat(Math.max(0, beatAt(time) - beatAt(origin))), part };
  };
}
