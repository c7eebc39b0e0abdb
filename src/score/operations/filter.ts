// Operations that leave things out.
import * as v from 'valibot';
import { fields, flag, integer, list, parse } from '../../validate.js';
import { assignSlots } from '../channels.js';
import { notesOf } from '../make.js';
import type { Controller, Note, Score, ScoreTrack } from '../model.js';
import { checkScore, type ScoreInput } from '../validate.js';
import { detached, joinTracks } from './combine.js';

/** What `simplify` is to do. With none of these it changes nothing. */
export interface SimplifyOptions {
  removeDrums?: boolean;
  /** Every instrument becomes a piano. */
  removePrograms?: boolean;
  /** Lyrics, markers, annotations, names and credits. */
  removeText?: boolean;
  removeTempos?: boolean;
  /** Numbered controllers, such as volume and the pedals. */
  removeControllers?: boolean;
  /** Pitch bends, aftertouch and sysex. */
  removeExpression?: boolean;
  /** Written as MIDI, it has a single track. */
  oneTrack?: boolean;
  /** All tracks but the drums become one, with the first's instrument. */
  oneChannel?: boolean;
  /** As `removeDuplicateNotes` does, after the rest. */
  removeDuplicates?: boolean;
}

const off = v.optional(flag, false);
const SIMPLIFY = fields({
  removeDrums: off,
  removePrograms: off,
  removeText: off,
  removeTempos: off,
  removeControllers: off,
  removeExpression: off,
  oneTrack: off,
  oneChannel: off,
  removeDuplicates: off,
});

/** Keeps the tracks on these MIDI channels, which count from 0; or with `exclude`, those on the others. */
export function filterChannels(
  input: ScoreInput,
  channels: readonly number[],
  options: { exclude?: boolean } = {},
): Score {
  const score = checkScore(input);
  const wanted = parse(list(integer(0, 15), 0, 256), channels, 'the channels');
  const { exclude } = parse(fields({ exclude: off }), options, 'filterChannels options');
  const slots = assignSlots(score.tracks);
  return {
    ...score,
    tracks: score.tracks.filter((_, i) => wanted.includes(slots[i]! % 16) !== exclude),
  };
}

/** Strips a score down, as for an analysis. */
export function simplify(input: ScoreInput, options: SimplifyOptions = {}): Score {
  const wish = parse(SIMPLIFY, options, 'simplify options');
  let score = checkScore(input);
  if (wish.oneTrack || wish.oneChannel) score = detached(score);
  if (wish.removeDrums) score.tracks = score.tracks.filter(({ isDrum }) => !isDrum);
  if (wish.removeTempos) score.tempos = [];
  if (wish.removeExpression)
    score.messages = score.messages.filter(({ bytes }) => bytes[0] === 0xff);
  if (wish.removeText) {
    const { sourceFilename, sourceFormat } = score.metadata;
    const metadata = {
      ...(sourceFilename && { sourceFilename }),
      ...(sourceFormat && { sourceFormat }),
    };
    Object.assign(score, { metadata, lyrics: [], markers: [], annotations: [] });
  }
  const isRemoved = ({ type }: Controller) =>
    type === 'program'
      ? wish.removePrograms || wish.oneChannel
      : type === 'controller'
        ? wish.removeControllers
        : wish.removeExpression;
  for (const track of score.tracks) {
    track.controllers = track.controllers.filter((each) => !isRemoved(each));
    if (wish.removePrograms) track.program = 0;
    if (wish.removeText) Object.assign(track, { lyrics: [], annotations: [] });
    if (wish.removeText || wish.oneTrack) delete track.name;
  }
  if (wish.oneChannel) score.tracks = joinTracks(score.tracks, ({ isDrum }) => isDrum);
  if (wish.oneTrack) score.midi = { format: 0 };
  return wish.removeDuplicates ? removeDuplicateNotes(score) : checkScore(score);
}

/**
 * Lets no track play a pitch twice at once. A note that starts while its pitch sounds only lengthens
 * that sound; with `replay`, it strikes it again. A track that had any gets its chords as notes.
 */
export function removeDuplicateNotes(input: ScoreInput, options: { replay?: boolean } = {}): Score {
  const score = checkScore(input);
  const { replay } = parse(fields({ replay: off }), options, 'removeDuplicateNotes options');
  return { ...score, tracks: score.tracks.map((track) => withoutDuplicates(track, replay)) };
}

function withoutDuplicates(track: ScoreTrack, replay: boolean): ScoreTrack {
  const sounding: (Note | undefined)[] = [];
  const notes: Note[] = [];
  let hasDuplicates = false;
  for (const given of notesOf(track)) {
    const [note, last] = [{ ...given }, sounding[given.pitch]];
    if (last && (note.time === last.time || note.time < last.time + last.duration)) {
      hasDuplicates = true;
      const end = Math.max(last.time + last.duration, note.time + note.duration);
      const isStruck = replay && note.time > last.time;
      last.duration = (isStruck ? note.time : end) - last.time;
      note.duration = end - note.time;
      if (!isStruck) continue;
    }
    notes.push((sounding[note.pitch] = note));
  }
  return hasDuplicates ? { ...track, notes, chords: [] } : track;
}
