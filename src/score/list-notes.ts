import { notesOf } from './make.js';
import { ScoreClock } from './timing.js';
import { checkScore, type ScoreInput } from './validate.js';

/** A note as it is played. */
export interface PlayedNote {
  /** Its index in `score.tracks`. */
  track: number;
  pitch: number;
  velocity: number;
  /** In seconds. */
  start: number;
  duration: number;
  /** In quarter notes. */
  startBeat: number;
  beats: number;
}

/** Every note of every track, chords too, in order of start and then of pitch. */
export function listNotes(input: ScoreInput): PlayedNote[] {
  const score = checkScore(input);
  const [clock, { resolution }] = [new ScoreClock(score), score];
  const played: PlayedNote[] = [];
  for (const [track, each] of score.tracks.entries()) {
    for (const { time, duration: ticks, pitch, velocity } of notesOf(each)) {
      const start = clock.secondsAt(time);
      const duration = clock.secondsAt(time + ticks) - start;
      played.push({
        track,
        pitch,
        velocity,
        start,
        duration,
        startBeat: time / resolution,
        beats: ticks / resolution,
      });
    }
  }
  return played.sort((a, b) => a.startBeat - b.startBeat || a.pitch - b.pitch);
}
