// One timeline's commits: a tree, kept in columns so that a million of them take 32 MB. A merge's
// second parent is no part of the tree. Invariants:
// 1. Nodes are numbered in log order from the root, 0. So a parent's number is below its child's.
// 2. `next` of a node is its child on the line last visited, and NONE only if it has no child.
// 3. Following `next` from the root passes through the head.
import { GroovelogError } from '../errors.js';
import type { Change, Sequence } from '../events/events.js';
import { lastAtOrBelow } from '../time/search.js';

/** A commit's number within its timeline. */
export type Node = number;

export const ROOT_NODE: Node = 0;
/** The root is nobody's child, so its number is free to mean "no child". */
const NONE: Node = 0;

const makeColumns = (capacity: number) => ({
  sequence: new Int32Array(capacity),
  time: new Float64Array(capacity),
  parent: new Int32Array(capacity),
  next: new Int32Array(capacity),
  /** The event that last moved the head back over this commit. */
  undoneBy: new Int32Array(capacity),
  /** The work of replaying from the root to here: one for each commit, and for each entry in it. */
  work: new Float64Array(capacity),
});

/** A history as plain data. */
export interface SavedHistory {
  head: Node;
  length: number;
  columns: Uint8Array[];
  merges: [Node, Node][];
  moves: { sequences: Sequence[]; targets: Node[] };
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
  #merges = new Map<Node, Node>();
  /** Each undo, redo and go, with where it led. */
  #moves: SavedHistory['moves'] = { sequences: [], targets: [] };

  static restore({ head, length, columns, merges, moves }: SavedHistory): History {
    const history = new History();
    history.head = head;
    history.#length = length;
    history.#fill(length + 1024, columns);
    history.#merges = new Map(merges);
    history.#moves = { sequences: [...moves.sequences], targets: [...moves.targets] };
    return history;
  }

  /** It shares memory with the history, so it must be used before the next event. */
  save(): SavedHistory {
    const columns = Object.values(this.#columns).map(
      (column) => new Uint8Array(column.buffer, 0, this.#length * column.BYTES_PER_ELEMENT),
    );
    return {
      head: this.head,
      length: this.#length,
      columns,
      merges: [...this.#merges],
      moves: this.#moves,
    };
  }

  /** The number of commits, the root included. */
  get length(): number {
    return this.#length;
  }

  get headSequence(): Sequence {
    return this.sequenceOf(this.head);
  }

  /** Where the head stood after an event. */
  headAt(sequence: Sequence): Node {
    const { sequences, targets } = this.#moves;
    const node = lastAtOrBelow(this.#columns.sequence, sequence, this.#length);
    const move = lastAtOrBelow(sequences, sequence);
    return move >= 0 && sequences[move]! > this.sequenceOf(node) ? targets[move]! : node;
  }

  sequenceOf(node: Node): Sequence {
    return this.#columns.sequence[node]!;
  }

  timeOf(node: Node): number {
    return this.#columns.time[node]!;
  }

  workOf(node: Node): number {
    return this.#columns.work[node]!;
  }

  parentOf(node: Node): Node | undefined {
    return node === ROOT_NODE ? undefined : this.#columns.parent[node];
  }

  /** With the second parent of a merge. */
  parentsOf(node: Node): Node[] {
    return [this.parentOf(node), this.#merges.get(node)].filter((parent) => parent !== undefined);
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
  commit(sequence: Sequence, time: number, { added, removed, merged }: Change): void {
    const node = this.#length;
    if (merged !== undefined) this.#merges.set(node, this.nodeOf(merged));
    if (node === this.#columns.sequence.length) this.#fill(2 * node, this.save().columns);
    const columns = this.#columns;
    columns.sequence[node] = sequence;
    columns.time[node] = time;
    columns.parent[node] = this.head;
    columns.work[node] = columns.work[this.head]! + 1 + added.length + removed.length;
    columns.next[this.head] = node;
    this.head = node;
    this.#length++;
  }

  /** Costs as much as the route is long: by invariant 1 the higher node is never the ancestor. */
  route(from: Node, to: Node): Route {
    const { parent } = this.#columns;
    const fork = this.#forkOf(from, to);
    const back: Node[] = [];
    const forward: Node[] = [];
    for (; from !== fork; from = parent[from]!) back.push(from);
    for (; to !== fork; to = parent[to]!) forward.push(to);
    return { back, forward: forward.reverse() };
  }

  /** The work of following the route. */
  distance(from: Node, to: Node): number {
    return this.workOf(from) + this.workOf(to) - 2 * this.workOf(this.#forkOf(from, to));
  }

  /** Moves the head, as event `sequence` says. */
  move(to: Node, sequence: Sequence): void {
    const { parent, next, undoneBy } = this.#columns;
    const { back, forward } = this.route(this.head, to);
    for (const node of back) undoneBy[node] = sequence;
    for (const node of forward) next[parent[node]!] = node;
    this.head = to;
    this.#moves.sequences.push(sequence);
    this.#moves.targets.push(to);
  }

  /** The last commit of each line, newest first. */
  tips(): Node[] {
    const tips: Node[] = [];
    for (let node = this.#length - 1; node >= 0; node--) {
      if (this.#columns.next[node] === NONE) tips.push(node);
    }
    return tips;
  }

  #forkOf(a: Node, b: Node): Node {
    const { parent } = this.#columns;
    while (a !== b && a !== ROOT_NODE && b !== ROOT_NODE) {
      if (a > b) a = parent[a]!;
      else b = parent[b]!;
    }
    return Math.min(a, b);
  }

  #fill(capacity: number, saved: readonly Uint8Array[]): void {
    this.#columns = makeColumns(capacity);
    for (const [i, { buffer }] of Object.values(this.#columns).entries()) {
      new Uint8Array(buffer).set(saved[i]!);
    }
  }
}
