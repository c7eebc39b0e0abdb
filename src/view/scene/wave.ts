// A deck's waveform: its music as beat matching, cues and pauses lay it on the mix's beats.
import type { Beats, TrackMusic } from '../../index.js';
import type { Play } from '../../mix/plays.js';
import { musicTempo } from '../../mix/track.js';
import type { Window } from './band.js';
import type { Levels } from './levels.js';
import { endOf } from './mix-bands.js';

export type FindSound = (load: Play['load']) => { music: TrackMusic; levels: Levels } | undefined;

export function waveOf(plays: readonly Play[], window: Window, find: FindSound): string {
  const { from, to, columns } = window;
  const step = (to - from) / columns;
  const wave = Buffer.alloc(2 * columns);
  for (const play of plays) {
    const { load, rows } = play;
    const end = endOf(play);
    const sound = load.at < to && end > from && find(load);
    if (!sound) continue;
    const { music, levels } = sound;
    const tempo = musicTempo(music);
    const draw = (start: Beats, stop: Beats, frame: number) => {
      const ahead = tempo.beatAt(frame - music.firstBeat) - start;
      const binAt = (beat: Beats) =>
        (music.firstBeat + tempo.exactFrameAt(beat + ahead)) / levels.binFrames;
      const last = Math.min(columns, Math.ceil((stop - from) / step));
      for (let column = Math.max(0, Math.floor((start - from) / step)); column < last; column++) {
        const left = from + column * step;
        widen(
          wave,
          column,
          levels,
          binAt(Math.max(start, left)),
          binAt(Math.min(stop, left + step)),
        );
      }
    };
    let [at, frame]: [Beats, number | undefined] = [load.at, music.firstBeat];
    for (const row of rows) {
      if (row.type !== 'cue' && row.type !== 'pause') continue;
      if (frame !== undefined && row.at > at) draw(at, row.at, frame);
      [at, frame] = [row.at, row.type === 'cue' ? row.frame : undefined];
    }
    if (frame !== undefined && end > at) draw(at, end, frame);
  }
  return wave.toString('base64');
}

function widen(
  wave: Uint8Array,
  column: number,
  { bytes }: Levels,
  first: number,
  last: number,
): void {
  const [start, end] = [
    Math.max(0, Math.floor(first)),
    Math.min(bytes.length / 2, Math.ceil(last)),
  ];
  let [peak, energy] = [wave[2 * column]!, 0];
  for (let bin = start; bin < end; bin++) {
    peak = Math.max(peak, bytes[2 * bin]!);
    energy += bytes[2 * bin + 1]! ** 2;
  }
  wave[2 * column] = peak;
  if (end > start)
    wave[2 * column + 1] = Math.max(wave[2 * column + 1]!, Math.sqrt(energy / (end - start)));
}
