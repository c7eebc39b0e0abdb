// The two lists under the arrangement: what differs between two commits, and what lint finds.
import type { Editor, Entry, LintProblem, Sequence } from '../index.js';
import type { Chronicle } from './chronicle.js';
import type { History } from './history.js';
import { Memo } from './memo.js';
import type { Change, Changes, ProblemItem, Slice } from './page/protocol.js';
import type { Difference, Past, Viewpoint } from './past.js';
import { describeEntry } from './words.js';

interface Changed {
  change: Change;
  entry: Entry;
}

/** Audio files can come and go with no event, so what lint found is not kept for long. */
const LINT_LIFE_MS = 5000;

export class Reports {
  readonly #editor: Editor;
  readonly #chronicle: Chronicle;
  readonly #history: History;
  readonly #past: Past;
  readonly #changed = new WeakMap<Difference, Changed[]>();
  readonly #problems = new Memo<Promise<LintProblem[]>>();

  constructor(editor: Editor, chronicle: Chronicle, history: History, past: Past) {
    this.#editor = editor;
    this.#chronicle = chronicle;
    this.#history = history;
    this.#past = past;
  }

  changes(viewpoint: Required<Viewpoint>, offset: number, limit: number): Changes {
    const { at, timeline, base } = viewpoint;
    const difference = this.#past.difference(viewpoint);
    const all = this.#changed.get(difference) ?? interleave(difference);
    this.#changed.set(difference, all);
    const isDrawn = timeline === 'mix' || timeline === 'notes';
    const items = all.slice(offset, offset + limit).map(({ change, entry }) => ({
      change,
      text: describeEntry(entry),
      id: isDrawn && 'id' in entry ? entry.id : undefined,
    }));
    return {
      total: all.length,
      offset,
      items,
      from: this.#history.commit(timeline, base).id,
      to: this.#history.commit(timeline, this.#chronicle.of(timeline).headAt(at)).id,
      added: difference.added.length,
      removed: difference.removed.length,
    };
  }

  async problems(sequence: Sequence, offset: number, limit: number): Promise<Slice<ProblemItem>> {
    const key = `${sequence} ${Math.floor(Date.now() / LINT_LIFE_MS)}`;
    const all = await this.#problems.get(key, () => this.#editor.lint({ sequence }));
    return { total: all.length, offset, items: all.slice(offset, offset + limit) };
  }
}

/** In order of place, so that a changed row's two versions stand together, the old one first. */
function interleave({ added, removed }: Difference): Changed[] {
  const all = [
    ...removed.map((entry): Changed => ({ change: 'removed', entry })),
    ...added.map((entry): Changed => ({ change: 'added', entry })),
  ];
  return all.sort(({ entry: a }, { entry: b }) => {
    if ('key' in a && 'key' in b) return a.key < b.key ? -1 : Number(a.key > b.key);
    return 'at' in a && 'at' in b
      ? a.at - b.at || a.id - b.id
      : Number('at' in a) - Number('at' in b);
  });
}
