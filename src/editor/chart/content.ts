// What a project holds for a chart.
//
// The mix has one tempo, which is also each music's, so the audio plays as it is. The chart's own
// tempos are BPM rows, which move the notes alone. Both count their time from beat 0.
import type { Json, MixRow, MusicInfo, NoteRow } from '../../events/rows.js';
import type { ChosenChart } from '../../score/charts/read.js';
import { lastBeatOf } from '../../score/charts/tidy.js';
import { clampBpm } from '../../time/bpm.js';
import { TempoMap } from '../../time/tempo-map.js';
import { FRAMES_PER_MINUTE, SAMPLE_RATE } from '../../time/units.js';
import type { MusicFile } from '../music-files.js';

export interface ChartContent {
  bpm: number;
  mix: MixRow[];
  notes: NoteRow[];
  music: MusicInfo[];
  kv: Record<string, Json>;
}

export type SongAudio = MusicFile & { stem?: string };

export function contentOf(chart: ChosenChart, files: readonly SongAudio[]): ChartContent {
  const { title, artist, difficulty, rails, offset, format } = chart;
  const bpm = clampBpm(chart.bpm);
  const beatAt = (frame: number) => (frame * bpm) / FRAMES_PER_MINUTE;
  const start = Math.round(offset * SAMPLE_RATE);

  const music = files.map(({ stem, ...file }, i) => ({
    title: i === 0 ? title : `${title} (${stem})`,
    composer: artist,
    bpm,
    firstBeat: Math.max(0, start),
    ...file,
  }));
  const load = beatAt(Math.max(0, -start));
  const lastNote = new TempoMap(chart.tempos).exactFrameAt(lastBeatOf(chart.notes));
  // The extra beat leaves time to hit the last note late.
  const ends = [beatAt(lastNote) + 1, ...files.map(({ audio }) => beatAt(audio.frames - start))];
  const unload = Math.ceil(Math.max(...ends));
  const decks = music.flatMap(({ title, composer }, i): MixRow[] => [
    { type: 'load', at: load, deck: i + 1, title, composer },
    { type: 'unload', at: unload, deck: i + 1 },
  ]);

  const changes = chart.tempos
    .filter((tempo) => tempo.at > 0 || tempo.bpm !== bpm)
    .map((tempo): NoteRow => ({ type: 'BPM', at: tempo.at, rail: 0, args: [String(tempo.bpm)] }));
  const keys = Object.entries({ title, artist, difficulty, rails, offset, format });
  return {
    bpm,
    mix: [{ type: 'tempo', at: 0, bpm }, ...decks],
    notes: changes.concat(chart.notes),
    music,
    kv: Object.fromEntries(keys.map(([key, value]) => [`chart.${key}`, value])),
  };
}
