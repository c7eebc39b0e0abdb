import type { Observable } from 'rxjs';
import * as v from 'valibot';
import { Broadcast } from '../actors/broadcast.js';
import { asGroovelogError, GroovelogError, quote, within } from '../errors.js';
import type { EffectSettings } from '../mix/live/settings.js';
import { parseEffect } from '../mix/live/settings.js';
import type { LiveEffect } from '../player/channel.js';
import { fields, FINITE, integer, matching, number, oneOf, parse } from '../validate.js';
import type { ParameterInfo } from './language.js';
import { MAX_PARAMETERS } from './limits.js';
import { fitted, noSuchParameter, ParameterValues } from './parameter-values.js';
import type { ParameterRef } from './thread/protocol.js';

/** What `define` takes. */
export interface ParameterOptions {
  /** The default is `float`. */
  type?: ParameterInfo['type'];
  /** The default is 0. */
  min?: number;
  /** The default is 1. */
  max?: number;
  /** The value to start with. The default is `min`. */
  default?: number;
}

interface Slot {
  readonly index: number;
  info: Omit<ParameterInfo, 'value'>;
  readonly drives: Set<(value: number) => void>;
}

const NAME = matching(
  'up to 64 letters, digits and _ . / -, from a letter on',
  /^[\p{L}_][\p{L}\d_./-]{0,63}$/u,
);
const ADDRESS = matching(
  'an OSC address, such as /fader/1',
  /^(?=.{2,256}$)(\/[!"$-)+\-.0->@-Z\\^-z|~]+)+$/,
);
const OPTIONS = fields({
  type: v.optional(oneOf('float', 'int', 'bool'), 'float'),
  min: v.optional(FINITE, 0),
  max: v.optional(FINITE, 1),
  default: v.optional(FINITE),
});
const CONTROLLER = fields({ channel: integer(0, 15), controller: integer(0, 127) });
const EFFECT = v.looseObject({ settings: v.looseObject({}, 'an object') }, 'a live effect');

/** A session's named, ranged values. They lie in shared memory, where the languages read them without a lock. */
export class LiveParameters {
  /** @internal */
  readonly values = new ParameterValues();
  readonly #slots = new Map<string, Slot>();
  readonly #changes = new Broadcast<{ name: string; value: number }>();
  readonly #onChange: () => void;
  readonly #onError: (error: GroovelogError) => void;

  /** @internal */
  constructor(onChange: () => void, onError: (error: GroovelogError) => void) {
    this.#onChange = onChange;
    this.#onError = onError;
  }

  /** Each new value. It completes when the session closes. */
  get changes$(): Observable<{ name: string; value: number }> {
    return this.#changes.stream;
  }

  /** Makes a parameter. One of that name takes the new range and default, and keeps its bindings. */
  define(name: string, options: ParameterOptions = {}): void {
    const what = `parameter ${quote(parse(NAME, name, "a parameter's name"))}`;
    const { type, min, max, default: initial = min } = parse(OPTIONS, options, what);
    const refuse = (why: string) => new GroovelogError('invalid_argument', `${what}: ${why}`);
    if (!(min < max && max - min < Infinity))
      throw refuse(`min must be below max, not ${min} to ${max}`);
    if (initial < min || initial > max)
      throw refuse(`default must be from ${min} to ${max}, not ${initial}`);
    if (type === 'bool' && (min !== 0 || max !== 1)) throw refuse('a bool goes from 0 to 1');
    if (type === 'int' && ![min, max].every(Number.isInteger))
      throw refuse("an int's min and max must be whole");
    const range = { name, type, min, max };
    const info = { ...range, default: fitted(range, initial) };
    const slot = this.#slots.get(name) ?? { index: this.#freeIndex(), info, drives: new Set() };
    slot.info = { ...slot.info, ...info };
    this.#slots.set(name, slot);
    this.#store(slot, info.default);
  }

  /** False if there was none of that name. */
  remove(name: string): boolean {
    if (!this.#slots.delete(name)) return false;
    this.#onChange();
    return true;
  }

  /** Throws `not_found` if there is none of that name, as the calls below do. */
  get(name: string): number {
    return this.values.get(this.#slot(name).index);
  }

  /** A value outside the range becomes its nearer end. */
  set(name: string, value: number): void {
    const slot = this.#slot(name);
    const next = fitted(slot.info, value);
    if (next !== this.get(name)) this.#store(slot, next);
  }

  /** Sets it as a fader would: 0 is its `min`, and 1 its `max`. */
  setShare(name: string, share: number): void {
    const { min, max } = this.#slot(name).info;
    this.set(name, min + parse(number(0, 1), share, 'the share') * (max - min));
  }

  /** In the order in which they were defined. */
  list(): ParameterInfo[] {
    return Array.from(this.#slots.values(), ({ info, index }) => ({
      ...info,
      value: this.values.get(index),
    }));
  }

  /** Has a controller of the session's MIDI input move it through its range. With none, unbinds it. */
  bindMidi(name: string, controller?: { channel: number; controller: number }): void {
    this.#bind(name, 'midi', parse(v.optional(CONTROLLER), controller, 'the controller'));
  }

  /** Has messages to an OSC address set it. With none, unbinds it. */
  bindOsc(name: string, address?: string): void {
    this.#bind(name, 'osc', parse(v.optional(ADDRESS), address, 'the address'));
  }

  /** Has it set a field of any player's live effect, from now until the function that this gives is called. */
  drive<Settings extends EffectSettings>(
    name: string,
    effect: LiveEffect<Settings>,
    field: keyof Settings & string,
  ): () => void {
    const { info, drives } = this.#slot(name);
    parse(EFFECT, effect, 'the effect');
    within(`parameter ${quote(name)} cannot drive ${field}`, () => {
      for (const end of [info.min, info.max]) parseEffect({ ...effect.settings, [field]: end });
    });
    const apply = (value: number) => effect.set({ [field]: value } as never);
    apply(this.get(name));
    drives.add(apply);
    return () => void drives.delete(apply);
  }

  /** @internal */
  hearController(channel: number, controller: number, value: number): void {
    for (const [name, { info }] of this.#slots) {
      if (info.midi?.channel === channel && info.midi.controller === controller)
        this.setShare(name, value / 127);
    }
  }

  /** @internal For a worker, which reads the values itself. */
  refs(): ParameterRef[] {
    return Array.from(this.#slots.values(), ({ info, index }) => ({
      ...info,
      value: 0,
      slot: index,
    }));
  }

  /** @internal */
  restore(saved: readonly ParameterInfo[]): void {
    for (const { name, value, midi, osc, ...options } of saved) {
      this.define(name, options);
      this.set(name, value);
      this.bindMidi(name, midi);
      this.bindOsc(name, osc);
    }
  }

  /** @internal */
  end(): void {
    this.#changes.end();
  }

  #slot(name: string): Slot {
    const slot = this.#slots.get(name);
    if (!slot) throw noSuchParameter(name);
    return slot;
  }

  #freeIndex(): number {
    if (this.#slots.size >= MAX_PARAMETERS)
      throw new GroovelogError(
        'out_of_range',
        `a session holds at most ${MAX_PARAMETERS} parameters`,
      );
    const taken = new Set(Array.from(this.#slots.values(), ({ index }) => index));
    let index = 0;
    while (taken.has(index)) index++;
    return index;
  }

  #bind<Kind extends 'midi' | 'osc'>(name: string, kind: Kind, to: ParameterInfo[Kind]): void {
    const slot = this.#slot(name);
    const info = { ...slot.info, [kind]: to };
    if (to === undefined) delete info[kind];
    slot.info = info;
    this.#onChange();
  }

  #store({ index, info, drives }: Slot, value: number): void {
    this.values.set(index, value);
    for (const apply of drives) {
      try {
        apply(value);
      } catch (thrown) {
        // An effect that has been removed needs no more driving, and that is no fault.
        const error = asGroovelogError(thrown);
        if (error.code === 'closed') drives.delete(apply);
        else this.#onError(error);
      }
    }
    this.#onChange();
    this.#changes.send({ name: info.name, value });
  }
}
