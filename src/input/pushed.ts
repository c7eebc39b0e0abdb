// Events from a host that owns its window: in our own shapes, or as the DOM and Electron give them.
import * as v from 'valibot';
import { now } from '../time/now.js';
import type { Microseconds } from '../time/units.js';
import { fields, flag, integer, number, oneOf, parse, text } from '../validate.js';
import type { Schema } from '../validate.js';
import type { InputEvent } from './events.js';
import { Held } from './held.js';
import { MidiParser } from './midi/parser.js';
import { bend, channel, message, seven, sysex } from './midi/schemas.js';

type Defaulted = 'time' | 'device' | 'channel' | 'velocity' | 'fine';
type Loosened<T> = T extends unknown
  ? Omit<T, Defaulted> & Partial<Pick<T, Defaulted & keyof T>>
  : never;

/** An event whose `time` is now, `device` is "pushed" and `channel` is 0, unless they are given. */
export type PushedEvent = Loosened<InputEvent>;

/** A DOM keyboard, mouse, wheel, blur or MIDI event, or the input of Electron's `before-input-event`. */
export interface HostEvent extends Partial<Record<HostField, unknown>> {
  /** `keydown`, `keyup`, `mousedown`, `mouseup`, `mousemove`, `wheel`, `blur` or `midimessage`. */
  readonly type: string;
  /** On the clock that `now` reads. */
  readonly time?: Microseconds;
  /** The default is "pushed". */
  readonly device?: string;
}

/** The fields that are read, named so that a copy of an event may be written as a literal. */
type HostField =
  | 'code'
  | 'repeat'
  | 'isAutoRepeat'
  | 'button'
  | 'movementX'
  | 'movementY'
  | 'deltaX'
  | 'deltaY'
  | 'deltaMode'
  | 'data';

const WHAT = 'the pushed event';
/** In the order of `MouseEvent.button`. */
const BUTTONS = ['left', 'middle', 'right', 'back', 'forward'] as const;
/** What browsers usually give for a notch, by `deltaMode`: pixels, lines and pages. */
const NOTCHES = [100, 3, 1];

const stamp = { time: v.optional(integer(0)), device: v.optional(text(1, 4096), 'pushed') };
const distance = number(-1e9, 1e9);
const own = <const T extends v.ObjectEntries>(entries: T) =>
  fields({ type: v.string(), ...stamp, ...entries });

const OWN: Record<InputEvent['type'], Schema<object>> = {
  key: own({ code: text(1, 64), pressed: flag }),
  button: own({ button: oneOf(...BUTTONS), pressed: flag }),
  wheel: own({ dx: distance, dy: distance }),
  move: own({ dx: distance, dy: distance }),
  note: own({ channel, pitch: seven, velocity: v.optional(seven), pressed: flag }),
  controller: own({
    channel,
    controller: seven,
    value: seven,
    fine: v.optional(integer(0, 16_383)),
  }),
  bend: own({ channel, value: bend }),
  pressure: own({ channel, value: seven, pitch: v.optional(seven) }),
  program: own({ channel, program: seven }),
  sysex: own({ data: sysex }),
};

const HOST_TYPES = [
  'keydown',
  'keyup',
  'keyDown',
  'keyUp',
  'mousedown',
  'mouseup',
  'mousemove',
  'blur',
  'midimessage',
];
const HEAD = v.object({ type: oneOf(...Object.keys(OWN), ...HOST_TYPES), ...stamp }, 'an object');
const KEY = v.object({
  code: text(0, 64),
  repeat: v.optional(flag),
  isAutoRepeat: v.optional(flag),
});
const BUTTON = v.object({ button: integer(0) });
const MOVE = v.object({ movementX: distance, movementY: distance });
const WHEEL = v.object({
  deltaX: v.optional(distance, 0),
  deltaY: distance,
  deltaMode: v.optional(integer(0, 2), 0),
});
const MIDI = v.object({ data: message });

/** Only an event made in this realm counts its `timeStamp` from the origin of our `performance`. */
function timeOf(event: unknown): Microseconds {
  const age = event instanceof Event ? Math.max(0, performance.now() - event.timeStamp) : 0;
  return now() - Math.round(age * 1000);
}

function completed(event: PushedEvent, time: Microseconds): InputEvent {
  const whole = { ...event, time };
  if (whole.type === 'controller') whole.fine ??= whole.value * 128;
  if (whole.type === 'note') {
    whole.velocity ??= whole.pressed ? 64 : 0;
    if (whole.velocity === 0) return { ...whole, pressed: false } as InputEvent;
  }
  return whole as InputEvent;
}

/** @internal */
export class PushedSource {
  readonly #held = new Held();
  readonly #parsers = new Map<string, MidiParser>();
  readonly #parsed: InputEvent[] = [];

  /** Checks what the host gave, and gives the events that it stands for. */
  translate(given: unknown): InputEvent[] {
    const { type, device, time = timeOf(given) } = parse(HEAD, given, WHAT);
    if (type === 'blur') return this.#held.release(time, device);
    const events = this.#eventsOf(given as object, type, time, device);
    for (const event of events) this.#held.follow(event);
    return events;
  }

  #eventsOf(given: object, type: string, time: Microseconds, device: string): InputEvent[] {
    if (type === 'wheel' && 'deltaY' in given) {
      const { deltaX, deltaY, deltaMode } = parse(WHEEL, given, WHAT);
      const notch = NOTCHES[deltaMode]!;
      return [{ type, time, device, dx: deltaX / notch, dy: deltaY / notch }];
    }
    if (type in OWN) {
      return [completed(parse(OWN[type as InputEvent['type']], given, WHAT) as PushedEvent, time)];
    }
    if (type === 'midimessage') {
      const parser = this.#parserOf(device);
      for (const byte of parse(MIDI, given, WHAT).data) parser.feed(byte, time);
      return this.#parsed.splice(0);
    }
    if (type === 'mousemove') {
      const { movementX: dx, movementY: dy } = parse(MOVE, given, WHAT);
      return [{ type: 'move', time, device, dx, dy }];
    }
    const pressed = /down$/i.test(type);
    if (type.startsWith('mouse')) {
      const button = BUTTONS[parse(BUTTON, given, WHAT).button];
      return button ? [{ type: 'button', time, device, button, pressed }] : [];
    }
    // A virtual keyboard gives an empty code.
    const { code, repeat, isAutoRepeat } = parse(KEY, given, WHAT);
    return repeat || isAutoRepeat || !code ? [] : [{ type: 'key', time, device, code, pressed }];
  }

  #parserOf(device: string): MidiParser {
    let parser = this.#parsers.get(device);
    if (!parser) {
      parser = new MidiParser(device, (event) => this.#parsed.push(event));
      this.#parsers.set(device, parser);
    }
    return parser;
  }
}
