// The commits and the events as the page lists them. Only those that are asked for are read.
import type { Commit, Editor, LogEvent, Sequence } from '../index.js';
import type { Chronicle, Lineage } from './chronicle.js';
import { advance } from './lanes.js';
import { Memo } from './memo.js';
import type { CommitItem, Link, Moment, Slice } from './page/protocol.js';
import { shorten } from './words.js';

type Lanes = (Sequence | undefined)[];

/** A line that would need a further lane is left out, and its commit starts a new one. */
const MAX_LANES = 12;
/** The lanes are kept at every so many commits, for a later page to start from. */
const STRIDE = 256;

export class History {
  readonly #editor: Editor;
  readonly #chronicle: Chronicle;
  readonly #starts = new Memo<Lanes[]>();

  constructor(editor: Editor, chronicle: Chronicle) {
    this.#editor = editor;
    this.#chronicle = chronicle;
  }

  commits(timeline: string, offset: number, limit: number): Slice<CommitItem> {
    const lineage = this.#chronicle.of(timeline);
    const total = lineage.sequences.length;
    const { head, tags, commits } = this.#editor.timeline(timeline).log({ offset, limit });
    const names = new Map<string, string[]>(commits.map(({ id }) => [id, []]));
    for (const [name, id] of Object.entries(tags)) names.get(id)?.push(name);
    const starts = this.#starts.get(`${total} ${timeline}`, () => [[]]);
    const lanes = lanesBefore(Math.min(offset, total), lineage, starts);
    const items = commits.map(({ id, sequence, author, time, message }, i) => ({
      id,
      sequence,
      author: author.name,
      time,
      message: shorten(message),
      tags: names.get(id)!,
      isHead: id === head,
      ...drawRow(lanes, lineage, offset + i),
    }));
    return { total, offset, items };
  }

  /** The notes and the keys are heard only where there is a score. */
  moment(sequence: Sequence, timeline: string, hasScore: boolean): Moment {
    const lineage = this.#chronicle.of(timeline);
    const head = lineage.headAt(sequence);
    const index = lineage.indexOf(head);
    const [event] = sequence > 0 ? this.#editor.events({ from: sequence, to: sequence }) : [];
    const heard = [...this.#chronicle.lineages].filter(
      ([name]) => hasScore || (name !== 'notes' && name !== 'kv'),
    );
    return {
      sequence,
      event: event && { text: this.#describe(event), author: event.author.name, time: event.time },
      commit: {
        timeline,
        sequence: head,
        id: this.commit(timeline, head).id,
        index,
        isHead: head === lineage.headAt(Infinity),
        parent: lineage.at(index)[1][0],
      },
      sound: heard.map(([, each]) => each.headAt(sequence)).join(),
    };
  }

  commit(timeline: string, sequence: Sequence): Commit {
    const offset = this.#chronicle.of(timeline).indexOf(sequence);
    return this.#editor.timeline(timeline).log({ offset, limit: 1 }).commits[0]!;
  }

  #describe(event: LogEvent): string {
    const say = (timeline: string, commit: Sequence) =>
      shorten(this.commit(timeline, commit).message);
    if (event.type === 'edit') return say(event.changes[0]!.timeline, event.sequence);
    if (event.type === 'tag')
      return `${event.commit === null ? 'untag' : 'tag'}: ${shorten(event.name)}`;
    const { timeline, from, to } = event.moves[0]!;
    return `${event.type === 'go' ? 'go to' : event.type}: ${say(timeline, event.type === 'undo' ? from : to)}`;
  }
}

function pass(lanes: Lanes, lineage: Lineage, index: number) {
  const step = advance(lanes, ...lineage.at(index));
  // One lane more is for a commit that none waited for.
  if (lanes.length >= MAX_LANES) lanes.length = MAX_LANES - 1;
  return step;
}

function lanesBefore(index: number, lineage: Lineage, starts: Lanes[]): Lanes {
  const first = Math.min(starts.length - 1, Math.floor(index / STRIDE));
  const lanes = [...starts[first]!];
  for (let i = first * STRIDE; i < index;) {
    pass(lanes, lineage, i++);
    if (i % STRIDE === 0) starts[i / STRIDE] = [...lanes];
  }
  return lanes;
}

function drawRow(lanes: Lanes, lineage: Lineage, index: number) {
  const before = [...lanes];
  const above = before.flatMap((id, lane): Link[] => (id === undefined ? [] : [[lane, lane]]));
  const { own, links } = pass(lanes, lineage, index);
  const passing = above.filter(([lane]) => lane !== own && lanes[lane] === before[lane]);
  return {
    lane: own,
    above,
    below: [...passing, ...links.filter(([, to]) => lanes[to] !== undefined)],
  };
}
