// The arrangement at a moment. It is laid out once, and then cut to each window that is asked for.
import type { TempoMap } from '../../time/tempo-map.js';
import { SAMPLE_RATE } from '../../time/units.js';
import { Memo } from '../memo.js';
import type { Detail, FoundRow, Scene } from '../page/protocol.js';
import type { Past, Viewpoint } from '../past.js';
import type { Band, Window } from './band.js';
import { detailOf } from './marks.js';
import { layOutMix } from './mix-bands.js';
import { layOutNotes } from './note-bands.js';
import type { Sounds } from './sounds.js';
import { waveOf } from './wave.js';

export class Stage {
  readonly #past: Past;
  readonly #sounds: Sounds;
  readonly #mix = new Memo<ReturnType<typeof layOutMix>>();
  readonly #notes = new Memo<Band[]>();

  constructor(past: Past, sounds: Sounds) {
    this.#past = past;
    this.#sounds = sounds;
  }

  /** With the details of `count` sections from `first` on, and always of the tempo. */
  scene(viewpoint: Viewpoint, window: Window, first: number, count: number): Scene {
    const { bands, tempo } = this.#layOut(viewpoint);
    const find = this.#sounds.finder(this.#past.music(viewpoint.at));
    const details: Record<string, Detail> = {};
    for (const band of new Set([bands[0]!, ...bands.slice(first, first + count)])) {
      const wave = band.plays && waveOf(band.plays, window, find);
      details[band.section.key] = { ...detailOf(band, window), wave };
    }
    let [end, rows] = [0, 0];
    for (const { placed } of bands) {
      rows += placed.length;
      for (const { row, until } of placed) end = Math.max(end, until < Infinity ? until : row.at);
    }
    const sections = bands.map(({ section }) => section);
    return {
      from: window.from,
      to: window.to,
      end,
      rows,
      times: timesOf(tempo, window),
      sections,
      details,
    };
  }

  find(viewpoint: Viewpoint, id: number, isRemoved: boolean): FoundRow | null {
    for (const { section, placed } of this.#layOut(viewpoint).bands) {
      const found = placed.find(
        ({ row, change }) => row.id === id && (change === 'removed') === isRemoved,
      );
      if (!found) continue;
      const { row, lane } = found;
      return { timeline: 'rail' in row ? 'notes' : 'mix', row, section: section.key, lane };
    }
    return null;
  }

  #layOut(viewpoint: Viewpoint): { bands: Band[]; tempo: TempoMap } {
    const past = this.#past;
    const { bands, tempo } = this.#mix.get(past.keyOf('mix', viewpoint), () =>
      layOutMix(past.rows('mix', viewpoint.at).values(), past.differenceIn('mix', viewpoint)),
    );
    const notes = this.#notes.get(past.keyOf('notes', viewpoint), () =>
      layOutNotes(past.rows('notes', viewpoint.at).values(), past.differenceIn('notes', viewpoint)),
    );
    return { bands: [...bands, ...notes], tempo };
  }
}

function timesOf(tempo: TempoMap, { from, to, columns }: Window): Scene['times'] {
  const changes = tempo.changesWithin(from, to);
  const stride = Math.ceil(changes.length / columns);
  const beats = [from, ...changes.filter((_, i) => i % stride === 0), to];
  return beats.map((beat) => [beat, tempo.exactFrameAt(beat) / SAMPLE_RATE]);
}
