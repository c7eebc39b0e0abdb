// The project's content at any moment. It keeps one copy of each timeline and moves it by diffs, so a
// small step of the slider costs little in a project of any size.
import type {
  Editor,
  Entry,
  MixRow,
  Music,
  MusicInfo,
  NoteRow,
  Sequence,
  Stored,
  TempoRow,
} from '../index.js';
import { isPitched } from '../mix/track.js';
import type { Chronicle } from './chronicle.js';
import { Memo } from './memo.js';

export interface Difference<T = Entry> {
  added: T[];
  removed: T[];
}

/** A moment, and perhaps a commit of one timeline to compare it with. */
export interface Viewpoint {
  at: Sequence;
  timeline: string;
  base?: Sequence;
}

interface Drawn {
  mix: Stored<MixRow>;
  notes: Stored<NoteRow>;
}

interface Copy {
  commit: Sequence;
  /** By their ids. A music's metadata has none, and is under 0. */
  readonly entries: Map<number, Entry>;
}

const idOf = (entry: Entry) => ('id' in entry ? entry.id : 0);

export class Past {
  readonly #editor: Editor;
  readonly #chronicle: Chronicle;
  readonly #copies = new Map<string, Copy>();
  readonly #difference = new Memo<Difference>();

  constructor(editor: Editor, chronicle: Chronicle) {
    this.#editor = editor;
    this.#chronicle = chronicle;
  }

  /** They are valid until another moment is asked for. */
  rows<Name extends keyof Drawn>(name: Name, at: Sequence): ReadonlyMap<number, Drawn[Name]> {
    return this.#entries(name, at) as Map<number, Drawn[Name]>;
  }

  hasScore(at: Sequence): boolean {
    for (const row of this.rows('notes', at).values()) if (isPitched(row)) return true;
    return false;
  }

  music(at: Sequence): Music[] {
    const names = [...this.#chronicle.lineages.keys()].filter((name) => name.startsWith('music:'));
    return names.flatMap((name) => {
      const entries = this.#entries(name, at);
      const info = entries.get(0) as MusicInfo | undefined;
      const rows = [...entries.values()].filter((entry) => entry !== info) as Stored<TempoRow>[];
      return info ? [{ ...info, rows: rows.sort(byPlace) }] : [];
    });
  }

  /** Differs where `rows` or `differenceIn` would. */
  keyOf(name: string, { at, timeline, base }: Viewpoint): string {
    return `${this.#chronicle.of(name).headAt(at)} ${timeline === name ? base : undefined}`;
  }

  difference({ at, timeline, base }: Viewpoint): Difference {
    if (base === undefined) return { added: [], removed: [] };
    const head = this.#chronicle.of(timeline).headAt(at);
    return this.#difference.get(`${base} ${head} ${timeline}`, () =>
      this.#editor.timeline(timeline).diff(base, head),
    );
  }

  differenceIn<Name extends keyof Drawn>(
    name: Name,
    viewpoint: Viewpoint,
  ): Difference<Drawn[Name]> {
    const own = viewpoint.timeline === name ? viewpoint : { ...viewpoint, base: undefined };
    return this.difference(own) as Difference<Drawn[Name]>;
  }

  #entries(name: string, at: Sequence): Map<number, Entry> {
    const commit = this.#chronicle.of(name).headAt(at);
    const copy = this.#copies.get(name) ?? { commit: 0, entries: new Map<number, Entry>() };
    this.#copies.set(name, copy);
    if (copy.commit !== commit) {
      const { added, removed } = this.#editor.timeline(name).diff(copy.commit, commit);
      for (const entry of removed) copy.entries.delete(idOf(entry));
      for (const entry of added) copy.entries.set(idOf(entry), entry);
      copy.commit = commit;
    }
    return copy.entries;
  }
}

export const byPlace = (a: Stored<{ at: number }>, b: Stored<{ at: number }>): number =>
  a.at - b.at || a.id - b.id;
