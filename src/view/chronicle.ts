// An index of the log: each timeline's commits, and where its head stood after any event.
import type { Editor, Sequence } from '../index.js';
import { lastAtOrBelow } from '../time/search.js';

export class Lineage {
  /** The commits, oldest first. */
  readonly sequences: Sequence[] = [0];
  readonly #parents: Sequence[] = [0];
  readonly #merged = new Map<Sequence, Sequence>();
  /** Each event that moved the head, and where to. */
  readonly #events: Sequence[] = [0];
  readonly #heads: Sequence[] = [0];

  commit(sequence: Sequence, parent: Sequence, merged?: Sequence): void {
    this.sequences.push(sequence);
    this.#parents.push(parent);
    if (merged !== undefined) this.#merged.set(sequence, merged);
    this.move(sequence, sequence);
  }

  move(sequence: Sequence, head: Sequence): void {
    this.#events.push(sequence);
    this.#heads.push(head);
  }

  headAt(sequence: Sequence): Sequence {
    return this.#heads[lastAtOrBelow(this.#events, sequence)]!;
  }

  /** A commit's place, counted from the newest. */
  indexOf(commit: Sequence): number {
    return this.sequences.length - 1 - lastAtOrBelow(this.sequences, commit);
  }

  /** The commit at such a place, and its parents. */
  at(index: number): [commit: Sequence, parents: Sequence[]] {
    const commit = this.sequences.at(-1 - index)!;
    const parents = commit === 0 ? [] : [this.#parents.at(-1 - index)!];
    const merged = this.#merged.get(commit);
    return [commit, merged === undefined ? parents : [...parents, merged]];
  }
}

export class Chronicle {
  readonly #editor: Editor;
  readonly #lineages = new Map(['mix', 'notes', 'kv'].map((name) => [name, new Lineage()]));
  #sequence: Sequence = 0;

  constructor(editor: Editor) {
    this.#editor = editor;
  }

  /** By the timelines' names, and up to date with the editor. */
  get lineages(): ReadonlyMap<string, Lineage> {
    for (const event of this.#editor.events({ from: this.#sequence + 1 })) {
      const { sequence } = event;
      if (event.type === 'edit') {
        for (const { timeline, parent, merged } of event.changes) {
          if (!this.#lineages.has(timeline)) this.#lineages.set(timeline, new Lineage());
          this.#lineages.get(timeline)!.commit(sequence, parent, merged);
        }
      } else if (event.type !== 'tag') {
        for (const { timeline, to } of event.moves)
          this.#lineages.get(timeline)!.move(sequence, to);
      }
      this.#sequence = sequence;
    }
    return this.#lineages;
  }

  /** An unknown name gets the editor's own refusal. */
  of(timeline: string): Lineage {
    const { lineages } = this;
    return lineages.get(timeline) ?? lineages.get(this.#editor.timeline(timeline).name)!;
  }
}
