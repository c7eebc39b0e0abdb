import type { GroovelogError } from '../../errors.js';
import type { Frames } from '../../time/units.js';
import type { Meter } from '../meter.js';
import type { Buffering } from '../protocol.js';
import type { StreamTime } from '../stream-time.js';

/** What an output is made with. */
export interface OutputContext extends Buffering {
  readonly time: StreamTime;
  readonly meter: Meter;
  /** It may have room now. */
  readonly wake: () => void;
  /** It has stopped, until it is opened again. */
  fail(error: GroovelogError): void;
}

/** Where blocks go. It sets their pace, and publishes when they are heard. Thread: the audio worker. */
export interface Output {
  /** Whether it runs on in real time once it has been given a first block. */
  readonly isLive: boolean;
  /** Whether it is so running. */
  readonly isFlowing: boolean;
  open(): Promise<void>;
  /** `isIdle` says that the block would be silence. */
  wantsBlock(isIdle: boolean): boolean;
  /** It keeps no hold of `block`. */
  write(block: Float32Array, frames: Frames): void;
  /** Whether closing would now lose nothing before this frame of the stream. */
  hasDelivered(frame: Frames): boolean;
  close(): Promise<void>;
}
