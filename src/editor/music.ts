import * as v from 'valibot';
import type { EditorActor } from '../actors/editor-actor.js';
import { bpm, composer, frame, tempoRows, title } from '../events/row-schemas.js';
import { deepFreeze, INFO_KEY, type MusicInfo, type TempoRow } from '../events/rows.js';
import { musicOf, musicTimelineName, type TimelineName } from '../events/timeline-name.js';
import { musicFinder, musicNotFound, type TrackMusic } from '../mix/track.js';
import type { MusicEntry, MusicTable } from '../projections/music-table.js';
import type { Frames } from '../time/units.js';
import { fields, filePath, parse } from '../validate.js';
import { addMusic, committing, infoOf, type Step } from './edits.js';
import { absolutePath, inspectFile, readMusic } from './music-files.js';
import { reconcile } from './reconcile.js';
import { Timeline } from './timeline.js';

/** What `addMusic` takes. */
export interface NewMusic {
  title: string;
  composer?: string;
  /** Audio or a score; absolute, or relative to the working directory. The file is read now, and is not copied. */
  path: string;
  /** The default is detected, or is a score's own tempo map. Audio with no beat is then refused. */
  bpm?: number;
  /** Where beat 0 lies in the audio, in 48 kHz frames. The default is 0, or detected if `bpm` is. */
  firstBeat?: Frames;
}

const NAME = fields({ title, composer: v.optional(composer) });
const NEW_MUSIC = fields({
  title,
  composer: v.optional(composer, ''),
  path: filePath,
  bpm: v.optional(bpm),
  firstBeat: v.optional(frame),
});
const PATCH = fields({
  path: v.optional(filePath),
  bpm: v.optional(bpm),
  firstBeat: v.optional(frame),
});

/** One music: its rows are its tempo map, and its history covers its metadata too. */
export class MusicTimeline extends Timeline<TempoRow, MusicEntry> {
  readonly #folder: string;

  /** @internal */
  constructor(actor: EditorActor, name: TimelineName) {
    super(actor, name, tempoRows);
    this.#folder = actor.path;
  }

  /** As a track would have it. @internal */
  toTrackMusic(): TrackMusic {
    const { info } = this;
    if (!info) throw musicNotFound(musicOf(this.name)!, []);
    return { ...info, path: absolutePath(this.#folder, info), rows: this.rows() };
  }

  /** Undefined while the music is removed, or its adding undone. */
  get info(): MusicInfo | undefined {
    return (this.state.table as MusicTable).info;
  }

  /** Changes the metadata. Giving `path`, even the same one, reads the file anew. */
  updateInfo(
    patch: Partial<Pick<NewMusic, 'path' | 'bpm' | 'firstBeat'>>,
  ): Promise<{ commit: string }> {
    const prepare = async (actor: EditorActor): Promise<Step<void>> => {
      const { path, ...numbers } = parse(PATCH, patch, 'the patch');
      const file = path === undefined ? undefined : await inspectFile(actor.path, path);
      return (draft) => {
        const info = infoOf(draft, this.name);
        const { bpm = info.bpm, firstBeat = info.firstBeat } = numbers;
        draft.put(this.name, deepFreeze({ ...info, bpm, firstBeat: firstBeat + 0, ...file }));
      };
    };
    return this.edit(prepare, (_, commit) => ({ commit }));
  }
}

/** Adds, finds and removes a project's music. */
export class MusicShelf {
  readonly #actor: EditorActor;
  /** Still being read, yet already known to `find`, so that edits need not be awaited one by one. */
  readonly #arriving = new Set<{ title: string; composer: string }>();

  constructor(actor: EditorActor) {
    this.#actor = actor;
  }

  async add(input: NewMusic): Promise<{ commit: string }> {
    let arriving: { title: string; composer: string } | undefined;
    try {
      return await this.#actor.submit(async () => {
        const { title, composer, path, ...given } = parse(NEW_MUSIC, input, 'music');
        this.#arriving.add((arriving = { title, composer }));
        const [file, { bpm, firstBeat, rows = [] }] = await readMusic(
          this.#actor.path,
          path,
          given,
        );
        const name = musicTimelineName(title, composer);
        const add = addMusic({ title, composer, bpm, firstBeat, ...file });
        const tempos = rows.map((row) => tempoRows.parse(row, 'a tempo of the score'));
        const step: Step<void> = (draft) => {
          add(draft);
          reconcile(draft, name, [], tempos);
        };
        return committing(step, (_, state) => ({ commit: state.timeline(name).idOf() }));
      });
    } finally {
      if (arriving) this.#arriving.delete(arriving);
    }
  }

  remove(title: string, composer?: string): Promise<{ commit: string }> {
    return this.#actor.submit(() => {
      const name = this.find(title, composer);
      const step: Step<void> = (draft) => {
        infoOf(draft, name);
        for (const { id } of draft.rows(name)) draft.delete(name, id);
        draft.delete(name, INFO_KEY);
      };
      return committing(step, (_, state) => ({ commit: state.timeline(name).idOf() }));
    });
  }

  timeline(name: TimelineName): MusicTimeline {
    return new MusicTimeline(this.#actor, name);
  }

  /** Music that has only a history is found too, so that its removal can be undone. */
  find(title: string, composer?: string): TimelineName {
    const wanted = parse(NAME, { title, composer }, 'music');
    const present = new Set([...this.#arriving].map((m) => musicTimelineName(m.title, m.composer)));
    const known = new Set(present);
    for (const { name, table } of this.#actor.state.timelines.values()) {
      if (!name.startsWith('music:')) continue;
      known.add(name);
      if (table.size > 0) present.add(name);
    }
    const among = (names: Set<TimelineName>) =>
      musicFinder([...names].map((n) => musicOf(n)!))(wanted);
    const live = among(present);
    const matches = live.length > 0 ? live : among(known);
    if (matches.length !== 1) throw musicNotFound(wanted, matches);
    return musicTimelineName(matches[0]!.title, matches[0]!.composer);
  }
}
