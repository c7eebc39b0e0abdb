import type { Microseconds } from '../time/units.js';

interface Stamped<Type extends string> {
  readonly type: Type;
  /** When it happened, on the clock that `now` reads. */
  readonly time: Microseconds;
  /** The id of its device or MIDI port. */
  readonly device: string;
}

interface OnChannel<Type extends string> extends Stamped<Type> {
  /** From 0 to 15. */
  readonly channel: number;
}

/** `back` and `forward` are the buttons under the thumb. */
export type MouseButton = 'left' | 'middle' | 'right' | 'back' | 'forward';

/** What a keyboard or a mouse did. */
export type DeviceEvent =
  /** `code` is the web's `KeyboardEvent.code`. */
  | (Stamped<'key'> & { readonly code: string; readonly pressed: boolean })
  | (Stamped<'button'> & { readonly button: MouseButton; readonly pressed: boolean })
  /** In notches. Right and down are positive. */
  | (Stamped<'wheel'> & { readonly dx: number; readonly dy: number })
  /** In the device's counts, or in pixels. Right and down are positive. */
  | (Stamped<'move'> & { readonly dx: number; readonly dy: number });

/** What came from a MIDI port. */
export type MidiInputEvent =
  | (OnChannel<'note'> & {
      readonly pitch: number;
      readonly velocity: number;
      readonly pressed: boolean;
    })
  /** `value` is from 0 to 127, and `fine` the same in 14 bits. */
  | (OnChannel<'controller'> & {
      readonly controller: number;
      readonly value: number;
      readonly fine: number;
    })
  /** From −8192 to 8191. */
  | (OnChannel<'bend'> & { readonly value: number })
  /** Of one key if it has a `pitch`, and otherwise of the channel. */
  | (OnChannel<'pressure'> & { readonly value: number; readonly pitch?: number })
  | (OnChannel<'program'> & { readonly program: number })
  /** A whole system-exclusive message, from its 0xF0 to its 0xF7. */
  | (Stamped<'sysex'> & { readonly data: Uint8Array });

/** Anything that an `Input` delivers. */
export type InputEvent = DeviceEvent | MidiInputEvent;
