// One timeline's commits: a tree, kept in columns so that a million of them take 24 MB. Invariants:
// 1. Nodes are numbered in log order from the root, 0. So a parent's number is below its child's.
// 2. `next` of a node is its child on the line last visited, and NONE only if it has no child.
// 3. Following `next` from the root passes through the head.
import { GroovelogError } from '../errors.js';
import type { Sequence } from '../events/events.js';
import { lastAtOrBelow } from '../time/search.js';

/** A commit's number within its timeline. */
export type Node = number;

export const ROOT_NODE: Node = 0;
/** The root is nobody's child, so its number is free to mean "no child". */
const NONE: Node = 0;

export interface Columns {
  sequence: Int32Array;
  time: Float64Array;
  parent: Int32Array;
  next: Int32Array;
  /** The event that last moved the head back over this commit. */
  undoneBy: Int32Array;
}

/** The way between two commits: undo those in `back`, then redo those in `forward`, in order. */
export interface Route {
  back: Node[];
  forward: Node[];
}

export class History {
  head: Node = ROOT_NODE;
  #length = 1;
  #columns = makeColumns(8);

  /** The number of commits, the root included. */
  get length(): number {
    return this.#length;
  }

  get headSequence(): Sequence {
    return this.sequenceOf(this.head);
  }

  sequenceOf(node: Node): Sequence {
    return this.#columns.sequence[node]!;
  }

  timeOf(node: Node): number {
    return this.#columns.time[node]!;
  }

  parentOf(node: Node): Node | undefined {
    return node === ROOT_NODE ? undefined : this.#columns.parent[node];
  }

  /** Where a redo from `node` goes. */
  nextOf(node: Node): Node | undefined {
    const next = this.#columns.next[node];
    return next === NONE ? undefined : next;
  }

  undoneBy(node: Node): Sequence {
    return this.#columns.undoneBy[node]!;
  }

  find(sequence: Sequence): Node | undefined {
    const node = lastAtOrBelow(this.#columns.sequence, sequence, this.#length);
    return this.#columns.sequence[node] === sequence ? node : undefined;
  }

  /** For a sequence that the log itself names as one of this timeline's commits. */
  nodeOf(sequence: Sequence): Node {
    const node = this.find(sequence);
    if (node !== undefined) return node;
    throw new GroovelogError('internal_error', `event ${sequence} is no commit of this timeline`);
  }

  /** Adds a child to the head, and makes it the head. */
  commit(sequence: Sequence, time: number): void {
    const node = this.#length++;
    if (node === this.#columns.sequence.length)
      this.#columns = makeColumns(2 * node, this.#columns);
    const columns = this.#columns;
    columns.sequence[node] = sequence;
    columns.time[node] = time;
    columns.parent[node] = this.head;
    columns.next[this.head] = node;
    this.head = node;
  }

  /** Costs as much as the route is long: by invariant 1 the higher node is never the ancestor. */
  route(from: Node, to: Node): Route {
    const { parent } = this.#columns;
    const back: Node[] = [];
    const forward: Node[] = [];
    while (from !== to) {
      if (from > to) {
        back.push(from);
        from = parent[from]!;
      } else {
        forward.push(to);
        to = parent[to]!;
      }
    }
    return { back, forward: forward.reverse() };
  }

  /** Moves the head, as event `sequence` says. */
  move(to: Node, sequence: Sequence): void {
    const { parent, next, undoneBy } = this.#columns;
    const { back, forward } = this.route(this.head, to);
    for (const node of back) undoneBy[node] = sequence;
    for (const node of forward) next[parent[node]!] = node;
    this.head = to;
  }

  /** The last commit of each line, newest first. */
  tips(): Node[] {
    const tips: Node[] = [];
    for (let node = this.#length - 1; node >= 0; node--) {
      if (this.#columns.next[node] === NONE) tips.push(node);
    }
    return tips;
  }
}

function makeColumns(capacity: number, from?: Columns): Columns {
  const columns: Columns = {
    sequence: new Int32Array(capacity),
    time: new Float64Array(capacity),
    parent: new Int32Array(capacity),
    next: new Int32Array(capacity),
    undoneBy: new Int32Array(capacity),
  };
  if (from)
    for (const name of Object.keys(from) as (keyof Columns)[]) columns[name].set(from[name]);
  return columns;
}
