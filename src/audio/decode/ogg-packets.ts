import type { OggPage } from './ogg-pages.js';

/** More than any audio packet needs. Comments with pictures can be longer, and lose their end. */
export const MAX_PACKET_BYTES = 4 * 1024 * 1024;

/** Joins the segments of one stream's pages into packets. */
export class PacketJoiner {
  /** Copies of the start of a packet that runs on to the next page. */
  #parts: Buffer[] = [];
  #held = 0;

  /** The packets that end on this page; they last as long as it does. */
  packetsOf({ lacing, body, continues }: OggPage): Buffer[] {
    if (!continues) this.forget();
    let isHeadless = continues && this.#held === 0;
    const packets: Buffer[] = [];
    let start = 0;
    let end = 0;
    for (const size of lacing) {
      end += size;
      if (size === 255) continue;
      if (!isHeadless && this.#held + end > start) {
        packets.push(this.#finish(body.subarray(start, end)));
      }
      isHeadless = false;
      start = end;
    }
    if (!isHeadless && end > start) this.#hold(body.subarray(start, end));
    return packets;
  }

  /** Drops a packet whose next part was lost. */
  forget(): void {
    this.#parts = [];
    this.#held = 0;
  }

  #hold(part: Buffer): void {
    const kept = part.subarray(0, MAX_PACKET_BYTES - this.#held);
    if (kept.length > 0) this.#parts.push(Buffer.from(kept));
    this.#held += kept.length;
  }

  #finish(part: Buffer): Buffer {
    if (this.#held === 0) return part;
    this.#hold(part);
    const packet = Buffer.concat(this.#parts);
    this.forget();
    return packet;
  }
}
