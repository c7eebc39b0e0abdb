// The limits of OSC. docs/limits.md lists them. UDP itself limits a packet to 64 KiB.

/** Bundles within each other. */
export const MAX_DEPTH = 8;
/** In one packet. */
export const MAX_MESSAGES = 1024;
/** How far ahead a bundle's time tag may be. */
export const MAX_AHEAD_MS = 60_000;
/** Messages that wait for their time tag. */
export const MAX_SCHEDULED = 4096;
/** The size of those, together. */
export const MAX_SCHEDULED_BYTES = 2 ** 20;
/** Calls that wait for the session: a quarter of its queue, so that a flood leaves room for the keyboard. */
export const MAX_CALLS = 256;
/** Packets that wait to leave by one socket. */
export const MAX_UNSENT = 8192;
export const MAX_NOTE_MS = 60_000;
