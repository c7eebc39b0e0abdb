import type { AudioFormat, Layout } from './decoding.js';
import type { Planes } from './planes.js';

/** Decodes the packets of one Ogg stream that follow its first. */
export interface OggCodec extends Layout {
  readonly format: AudioFormat;
  /** Frames to drop from the start; granule positions count them. */
  readonly preSkip: number;
  /** Gives no planes for a header, and undefined for a damaged packet. */
  decode(packet: Buffer): Planes | undefined | Promise<Planes | undefined>;
  /** Needed only by a codec that shares its memory with other streams. */
  free?(): void;
}
