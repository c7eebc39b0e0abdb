// What passes between a player and the process that holds the sound device. Blocks go to its standard
// input as they are, and the rest by messages. The end of the input asks it to play out and close; the
// end of the messages means that the player's program is gone.
import type { Failure } from '../../actors/failure.js';
import type { Microseconds } from '../../time/units.js';
import type { Buffering, DeviceChoice } from '../protocol.js';

/** A sound output of this computer. */
export interface OutputDevice {
  /** It holds until devices are plugged in or out. */
  readonly id: number;
  readonly name: string;
  /** The system's interface to it, such as ALSA or WASAPI. */
  readonly hostApi: string;
  readonly channelCount: number;
  /** The rate that it prefers. */
  readonly sampleRate: number;
  readonly isDefault: boolean;
}

export type DeviceRequest = { type: 'list' } | ({ type: 'open' } & DeviceChoice & Buffering);

export type DeviceReply =
  | { type: 'listed'; devices: OutputDevice[] }
  | { type: 'opened' }
  /** The device has begun on one more block. */
  | { type: 'took'; time: Microseconds; ranDry: boolean }
  | { type: 'failed'; failure: Failure };

export const WITHOUT_A_DEVICE = "to play without one, use output: 'null' (--output null)";
