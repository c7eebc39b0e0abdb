// The rules of judging. It has no clock: time passes only when it is told so.
import type { Microseconds } from '../time/units.js';
import { Lane, type Target } from './lane.js';

/** A note of a chart. With `endTime` it is a hold, whose release is judged too. */
export interface TimedNote {
  rail: number;
  time: Microseconds;
  endTime?: Microseconds;
}

/** A press or a release on a rail. */
export interface RailInput {
  rail: number;
  time: Microseconds;
  pressed: boolean;
}

/** How strict to be. Both windows include their edges. */
export interface JudgeRule {
  /** An input takes a note that is at most this early or late. */
  hitWindow: Microseconds;
  /** A note that nothing has taken by this long after its time is missed. */
  missWindow: Microseconds;
}

/** A note, or with `pressed` false the end of a hold, that nothing took. */
export interface Miss {
  /** Its index among the notes. */
  note: number;
  pressed: boolean;
}

/** One that an input took. */
export interface Hit extends Miss {
  /** The input's time minus the note's, so late is positive. */
  offset: Microseconds;
}

export class Judge {
  readonly #rule: JudgeRule;
  readonly #onMiss: (miss: Miss) => void;
  readonly #targets: readonly Target[];
  /** The releases and the presses, by rail. */
  readonly #lanes = [new Map<number, Lane>(), new Map<number, Lane>()];
  /** The first target whose time to be missed has not come. */
  #next = 0;

  constructor(notes: readonly TimedNote[], rule: JudgeRule, onMiss: (miss: Miss) => void) {
    this.#rule = rule;
    this.#onMiss = onMiss;
    this.#targets = notes
      .flatMap(({ rail, time, endTime }, note) => [
        { note, rail, pressed: true, time },
        ...(endTime === undefined ? [] : [{ note, rail, pressed: false, time: endTime }]),
      ])
      .sort((a, b) => a.time - b.time);
    for (const [pressed, lanes] of this.#lanes.entries()) {
      const byRail = new Map<number, Target[]>();
      for (const target of this.#targets) {
        if (Number(target.pressed) !== pressed) continue;
        if (!byRail.has(target.rail)) byRail.set(target.rail, []);
        byRail.get(target.rail)!.push(target);
      }
      for (const [rail, targets] of byRail) lanes.set(rail, new Lane(targets));
    }
  }

  /** Misses all that can no longer be taken at this time. */
  advance(time: Microseconds): void {
    for (
      let due;
      (due = this.#targets[this.#next]) && due.time + this.#rule.missWindow < time;
      this.#next++
    ) {
      // Of notes at one time the first are taken first, so this one is missed only if it is the first left.
      const lane = this.#laneOf(due)!;
      if (lane.firstAt(due.time) !== due) continue;
      lane.takeFirstAt(due.time);
      this.#onMiss({ note: due.note, pressed: due.pressed });
    }
  }

  /** Inputs come in the order of their times. One that takes nothing costs nothing. */
  take(input: RailInput): Hit | undefined {
    this.advance(input.time);
    const target = this.#laneOf(input)?.takeNearest(input.time, this.#rule.hitWindow);
    return (
      target && { note: target.note, pressed: target.pressed, offset: input.time - target.time }
    );
  }

  #laneOf({ rail, pressed }: RailInput): Lane | undefined {
    return this.#lanes[Number(pressed)]!.get(rail);
  }
}
