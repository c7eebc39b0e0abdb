// The rules of judging. It has no clock: time passes only when it is told so.
//
// What an input takes depends only on the inputs before it, and never on when `advance` was called. So
// a play that is judged live, as the timers happen to fire, replays to the same judgements.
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
        { note, rail, pressed: true, time, start: time },
        ...(endTime === undefined
          ? []
          : [{ note, rail, pressed: false, time: endTime, start: time }]),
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
    this.seek(-Infinity);
  }

  /** Whether the time of every note is over. */
  get isOver(): boolean {
    return this.#next === this.#targets.length;
  }

  /** Starts afresh. The notes before this time are left out: they are neither hit nor missed. */
  seek(time: Microseconds): void {
    this.#next = 0;
    for (const lanes of this.#lanes) for (const lane of lanes.values()) lane.reset(time);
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
      lane.lastMissed = lane.takeFirstAt(due.time).time;
      this.#onMiss({ note: due.note, pressed: due.pressed });
    }
  }

  /** Whether it has come after a note that it might have taken was missed. It must then be left out. */
  isOverdue(input: RailInput): boolean {
    return input.time <= (this.#laneOf(input)?.lastMissed ?? -Infinity) + this.#rule.missWindow;
  }

  /** One that takes nothing costs nothing. */
  take(input: RailInput): Hit | undefined {
    const { hitWindow, missWindow } = this.#rule;
    const late = Math.min(hitWindow, missWindow);
    const target = this.#laneOf(input)?.takeNearest(input.time, hitWindow, late);
    return (
      target && { note: target.note, pressed: target.pressed, offset: input.time - target.time }
    );
  }

  #laneOf({ rail, pressed }: RailInput): Lane | undefined {
    return this.#lanes[Number(pressed)]!.get(rail);
  }
}
