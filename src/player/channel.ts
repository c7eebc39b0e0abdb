import { GroovelogError } from '../errors.js';
import { type EffectSettings, parseEffect } from '../mix/live/settings.js';
import { number, parse, satisfying } from '../validate.js';
import type { Command } from './protocol.js';
import { newId } from './sound-source.js';

const MAX_EFFECTS = 64;
/** Another value of one of these is another effect. */
const FIXED = ['type', 'mode', 'band'] as const;

export const GAIN = number(0, 100);
const CHANGES = satisfying<object>('an object', (value) => typeof value === 'object' && !!value);

/** An effect on a deck or the master. */
export interface LiveEffect<Settings extends EffectSettings = EffectSettings> {
  readonly settings: Readonly<Settings>;
  /** Glides to new values over 20 ms. */
  set(changes: Partial<Omit<Settings, (typeof FIXED)[number]>>): void;
  /** Fades it out. Doing so again does nothing. */
  remove(): void;
}

/** A mixer's channel. Its effects act in the order of a mix's chain, and the gain after them. */
export class Channel {
  readonly #strip: number;
  readonly #send: (command: Command) => void;
  readonly #requireOpen: () => void;
  readonly #effects = new Set<number>();
  #gain = 1;

  /** @internal */
  constructor(strip: number, send: (command: Command) => void, requireOpen: () => void) {
    this.#strip = strip;
    this.#send = send;
    this.#requireOpen = requireOpen;
  }

  /** Linear, from 0 to 100. A change glides over 20 ms. */
  get gain(): number {
    return this.#gain;
  }

  set gain(gain: number) {
    this.#requireOpen();
    this.#gain = parse(GAIN, gain, 'gain');
    this.#send({ type: 'gain', strip: this.#strip, gain });
  }

  /** Fades an effect in. Where it has no `bpm`, it follows the deck's tempo, or the track's, or else 120. */
  addEffect<Type extends EffectSettings['type']>(
    settings: EffectSettings & { type: Type },
  ): LiveEffect<Extract<EffectSettings, { type: Type }>> {
    this.#requireOpen();
    let current = Object.freeze(parseEffect(settings));
    if (this.#effects.size >= MAX_EFFECTS) {
      throw new GroovelogError('out_of_range', `a channel holds at most ${MAX_EFFECTS} effects`);
    }
    const address = { type: 'effect', strip: this.#strip, id: newId() } as const;
    this.#effects.add(address.id);
    this.#send({ ...address, settings: current });
    return {
      get settings() {
        return current as Extract<EffectSettings, { type: Type }>;
      },
      set: (changes) => {
        this.#requireOpen();
        if (!this.#effects.has(address.id)) {
          throw new GroovelogError('closed', `the ${current.type} effect has been removed`);
        }
        current = Object.freeze(changed(current, parse(CHANGES, changes, 'the changes')));
        this.#send({ ...address, settings: current });
      },
      remove: () => {
        if (this.#effects.delete(address.id)) this.#send(address);
      },
    };
  }
}

function changed(settings: EffectSettings, changes: object): EffectSettings {
  const next = parseEffect({ ...settings, ...changes });
  const fixed = FIXED.find((field) => next[field as 'type'] !== settings[field as 'type']);
  if (!fixed) return next;
  const message = `an effect's ${fixed} cannot change; remove it, and add another`;
  throw new GroovelogError('invalid_argument', message);
}
