// What sounds in each beat. Nothing here depends on absolute pitch, and pitch classes count from
// the first note, so a transposed score gives the very same numbers, and ties break the same way.
import { notesOf } from '../../make.js';
import type { Note, Score } from '../../model.js';
import { ScoreClock } from '../../timing.js';
import { pitchClass } from './names.js';
import { findBeats } from './pulse.js';

/** A note this share of a beat early or late is on the beat. */
const SLACK = 0.1;
/** A chord lasts through a rest of up to this many beats. */
const LONGEST_REST = 4;
/** General MIDI's unpitched percussion and sound effects start at the woodblock. */
const FIRST_UNPITCHED = 115;

/** One beat. Each list has a value from 0 to 1 for each pitch class. */
export interface Frame {
  /** In seconds. */
  start: number;
  end: number;
  stress: number;
  /** The share of the beat in which the class sounds. */
  sounding: number[];
  /** The same, but for the highest note, which is often the tune. */
  under: number[];
  /** The share in which it is the lowest note. */
  bottom: number[];
  /** The length of a note that starts on the beat, up to two beats. */
  struck: number[];
  /** How many notes start in the beat, up to three. */
  played: number[];
  /** The lowest pitch of the beat, and of those that start on it. Infinity if there is none. */
  lowest: number;
  lowestStruck: number;
  /** Whether it is before the first note, after the last or in a long rest, and so has no chord. */
  isSilent: boolean;
}

export interface Frames {
  frames: Frame[];
  /** The pitch from which the frames' pitches count. */
  origin: number;
}

/** From time 0 to the end of the last note. Drums take up time, and are otherwise not heard. */
export function framesOf(score: Score): Frames {
  const notes: Note[] = [];
  let end = 0;
  for (const track of score.tracks) {
    const isPitched = !track.isDrum && track.program < FIRST_UNPITCHED;
    for (const note of notesOf(track)) {
      if (note.duration === 0 || note.velocity === 0) continue;
      end = Math.max(end, note.time + note.duration);
      if (isPitched) notes.push(note);
    }
  }
  if (end === 0) return { frames: [], origin: 0 };
  notes.sort((a, b) => a.time - b.time || a.pitch - b.pitch || a.duration - b.duration);

  const beats = notes.length > 0 ? findBeats(score, notes, end) : [{ time: 0, stress: 0 }];
  // A last note that hangs a little over its beat makes no new one.
  if (beats.length > 1 && end - beats.at(-1)!.time < score.resolution / 4) beats.pop();
  const cuts = [...beats.map(({ time }) => time), end];
  const clock = new ScoreClock(score);
  const frames = beats.map(({ time, stress }, i) =>
    emptyFrame(clock.secondsAt(time), clock.secondsAt(cuts[i + 1]!), stress),
  );
  const origin = notes[0]?.pitch ?? 0;
  addSounding(frames, cuts, notes, origin);
  addOnsets(frames, cuts, notes, origin);
  markSilence(frames);
  return { frames, origin };
}

export function emptyFrame(start = 0, end = 0, stress = 0): Frame {
  const zeros = () => [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  return {
    start,
    end,
    stress,
    sounding: zeros(),
    under: zeros(),
    bottom: zeros(),
    struck: zeros(),
    played: zeros(),
    lowest: Infinity,
    lowestStruck: Infinity,
    isSilent: false,
  };
}

/** One sweep over starts and ends, so that a long note costs no more than a short one. */
function addSounding(frames: Frame[], cuts: number[], notes: Note[], origin: number): void {
  const endOf = (note?: Note) => (note ? note.time + note.duration : Infinity);
  const ending = notes.toSorted((a, b) => endOf(a) - endOf(b));
  const held = new Int32Array(128);
  const shares = new Float64Array(128);
  let [started, ended] = [0, 0];
  frames.forEach((frame, i) => {
    const [from, to] = [cuts[i]!, cuts[i + 1]!];
    shares.fill(0);
    for (let time = from; time < to;) {
      while ((notes[started]?.time ?? Infinity) <= time) held[notes[started++]!.pitch]!++;
      while (endOf(ending[ended]) <= time) held[ending[ended++]!.pitch]!--;
      const next = Math.min(to, notes[started]?.time ?? Infinity, endOf(ending[ended]));
      const share = (next - time) / (to - from);
      // Sets of pitch classes, as bits.
      let [all, under, low] = [0, 0, -1];
      for (let pitch = 0; pitch < 128; pitch++) {
        if (held[pitch] === 0) continue;
        if (low < 0) low = pitch;
        under = all;
        all |= 1 << pitchClass(pitch - origin);
      }
      for (let c = 0; c < 12; c++) {
        frame.sounding[c]! += share * ((all >> c) & 1);
        frame.under[c]! += share * ((under >> c) & 1);
      }
      if (low >= 0) {
        frame.bottom[pitchClass(low - origin)]! += share;
        shares[low]! += share;
      }
      time = next;
    }
    const lowest = shares.findIndex((share) => share > 2 * SLACK);
    if (lowest >= 0) frame.lowest = lowest - origin;
  });
}

function addOnsets(frames: Frame[], cuts: number[], notes: Note[], origin: number): void {
  const lengthAt = (i: number) => cuts[i + 1]! - cuts[i]!;
  let i = 0;
  for (const { time, duration, pitch } of notes) {
    while (i + 1 < frames.length && time >= cuts[i + 1]! - SLACK * lengthAt(i)) i++;
    const frame = frames[i]!;
    const c = pitchClass(pitch - origin);
    frame.played[c] = Math.min(1, frame.played[c]! + 1 / 3);
    frame.lowest = Math.min(frame.lowest, pitch - origin);
    if (time > cuts[i]! + SLACK * lengthAt(i)) continue;
    frame.struck[c] = Math.max(frame.struck[c]!, Math.min(1, duration / lengthAt(i) / 2));
    frame.lowestStruck = Math.min(frame.lowestStruck, pitch - origin);
  }
}

function markSilence(frames: Frame[]): void {
  for (let from = 0, to = 0; from < frames.length; from = ++to) {
    while (frames[to]?.lowest === Infinity) to++;
    if (from === 0 || to === frames.length || to - from > LONGEST_REST)
      for (let i = from; i < to; i++) frames[i]!.isSilent = true;
  }
}
