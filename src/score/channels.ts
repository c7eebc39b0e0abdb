// Finds each track a MIDI channel.
import { DRUM_CHANNEL, notesOf } from './make.js';
import type { ScoreTrack, Ticks } from './model.js';
import { entryOf } from './programs.js';

const MELODIC = Array.from({ length: 16 }, (_, channel) => channel).filter(
  (channel) => channel !== DRUM_CHANNEL,
);

/** A channel that only tracks with no controllers have used, and that another such track can share. */
interface Plain {
  slot: number;
  /** The program of whatever sounds last, and when that ends. */
  program: number;
  end: Ticks;
}

/**
 * Gives 16 × port + channel for each track. Past 15 instruments, tracks take turns on a channel or share
 * that of their program, and only then go to a further port.
 */
export function assignSlots(tracks: readonly ScoreTrack[]): number[] {
  const slots = tracks.map(({ isDrum, channel }) =>
    isDrum ? DRUM_CHANNEL : channel === DRUM_CHANNEL ? undefined : channel,
  );
  const free = MELODIC.filter((channel) => !slots.includes(channel));
  const plains: Plain[] = [];
  let overflow = 0;
  const waiting = [...tracks.keys()].filter((i) => slots[i] === undefined);
  if (waiting.length > free.length)
    waiting.sort((a, b) => entryOf(tracks[a]!) - entryOf(tracks[b]!) || 0);
  for (const i of waiting) {
    const track = tracks[i]!;
    const isPlain = track.controllers.length === 0;
    const end = notesOf(track).reduce(
      (last, { time, duration }) => Math.max(last, time + duration),
      0,
    );
    const isOpen = (plain: Plain) => plain.end <= entryOf(track) || plain.program === track.program;
    const shared = isPlain && free.length === 0 ? plains.find(isOpen) : undefined;
    if (shared) Object.assign(shared, { program: track.program, end: Math.max(end, shared.end) });
    const slot = (slots[i] =
      shared?.slot ??
      free.shift() ??
      16 * Math.floor(1 + overflow / 15) + MELODIC[overflow++ % 15]!);
    if (isPlain && !shared && slot < 16) plains.push({ slot, program: track.program, end });
  }
  return slots as number[];
}
