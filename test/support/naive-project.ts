// The history model done the slow and obvious way: every commit holds a whole copy of its content.
import { isDeepStrictEqual as same } from 'node:util';

class NaiveTimeline {
  root = { sequence: 0, parents: [], content: new Map() };
  head = this.root;
  commits = [this.root];
  tags = new Map();

  commit(sequence, content, ...merged) {
    const commit = { sequence, content, parents: [this.head, ...merged] };
    this.commits.push(commit);
    this.head = this.head.next = commit;
  }

  moveTo(target, sequence) {
    const kept = lineOf(target);
    for (const commit of lineOf(this.head)) if (!kept.includes(commit)) commit.undoneBy = sequence;
    for (const commit of kept) if (commit.parents[0]) commit.parents[0].next = commit;
    this.head = target;
  }

  get lines() {
    return this.commits.filter(
      (commit) => !this.commits.some(({ parents }) => parents[0] === commit),
    );
  }

  /** Undefined where there is nothing to merge. */
  merge(theirs, prefer) {
    const ours = ancestorsOf([this.head]);
    if (ours.has(theirs)) return undefined;
    const common = [...ancestorsOf([theirs])].filter((commit) => ours.has(commit));
    const behind = ancestorsOf(common.flatMap(({ parents }) => parents));
    const bases = common.filter((commit) => !behind.has(commit));
    const [a, b] = [this.head.content, theirs.content];
    const changed = (content, key) =>
      bases.some((base) => !same(base.content.get(key), content.get(key)));
    const changedAny = (content) => bases.some((base) => !same(base.content, content));
    const musicGoes = a.has('info') !== b.has('info') && changedAny(a) && changedAny(b);

    const content = new Map();
    let conflicts = 0;
    for (const key of new Set([...a.keys(), ...b.keys()])) {
      const isConflict =
        !same(a.get(key), b.get(key)) && (musicGoes || (changed(a, key) && changed(b, key)));
      const winner = (isConflict ? prefer === 'theirs' : changed(b, key)) ? b : a;
      if (winner.has(key)) content.set(key, winner.get(key));
      conflicts += isConflict;
    }
    return { content, conflicts };
  }
}

function lineOf(commit) {
  return commit ? [commit, ...lineOf(commit.parents[0])] : [];
}

function ancestorsOf(commits) {
  const found = new Set(commits);
  for (const { parents } of found) for (const parent of parents) found.add(parent);
  return found;
}

export function inOrder(entries) {
  const rank = (entry) => entry.key ?? entry.at ?? -1;
  return [...entries].sort((a, b) =>
    rank(a) === rank(b) ? a.id - b.id : rank(a) < rank(b) ? -1 : 1,
  );
}

export function naiveDiff(from, to) {
  const onlyIn = (a, b) =>
    inOrder(
      [...a]
        .filter(([key, entry]) => entry !== b.get(key) && !same(entry, b.get(key)))
        .map(([, entry]) => entry),
    );
  return { added: onlyIn(to.content, from.content), removed: onlyIn(from.content, to.content) };
}

export class NaiveProject {
  timelines = Object.fromEntries(
    ['mix', 'notes', 'kv', 'music:A'].map((name) => [name, new NaiveTimeline()]),
  );
  /** The heads after each event. */
  past = [this.#heads()];
  #lastEdit = 0;

  get sequence() {
    return this.past.length - 1;
  }

  /** `change` gets a copy of each timeline's content, by the timeline's name. */
  edit(change) {
    const entries = Object.entries(this.timelines);
    const copies = Object.fromEntries(
      entries.map(([name, { head }]) => [name, new Map(head.content)]),
    );
    change(copies);
    const changed = entries.filter(([name, { head }]) => !same(head.content, copies[name]));
    for (const [name, timeline] of changed) timeline.commit(this.sequence + 1, copies[name]);
    if (changed.length > 0) this.#lastEdit = this.happen();
  }

  merge(timeline, theirs, prefer) {
    const { content, conflicts = 0 } = timeline.merge(theirs, prefer) ?? {};
    const merged = content !== undefined && (conflicts === 0 || prefer !== undefined);
    if (merged) {
      timeline.commit(this.sequence + 1, content, theirs);
      this.#lastEdit = this.happen();
    }
    return { merged, conflicts };
  }

  /** `targetOf` gives each timeline's new head, or nothing where it stays. */
  move(targetOf) {
    const moves = Object.values(this.timelines)
      .map((timeline) => [timeline, targetOf(timeline)])
      .filter(([{ head }, target]) => target && target !== head);
    for (const [timeline, target] of moves) timeline.moveTo(target, this.sequence + 1);
    return moves.length > 0 && this.happen() > 0;
  }

  undo() {
    const latest = Math.max(...Object.values(this.timelines).map(({ head }) => head.sequence));
    return this.move(({ head }) => head.sequence === latest && head.parents[0]);
  }

  redo() {
    const [last] = Object.values(this.timelines)
      .flatMap(({ head }) => (head.next?.undoneBy > this.#lastEdit ? head.next : []))
      .sort((a, b) => b.undoneBy - a.undoneBy);
    return this.move(({ head }) => last && head.next?.sequence === last.sequence && head.next);
  }

  happen() {
    return this.past.push(this.#heads()) - 1;
  }

  stateAt(sequence) {
    const [mix, notes, kv, [info, ...rows]] = this.past[sequence].map(({ content }) =>
      inOrder(content.values()),
    );
    const music = info ? [{ ...info, rows }] : [];
    return { mix, notes, music, kv: Object.fromEntries(kv.map(({ key, value }) => [key, value])) };
  }

  #heads() {
    return Object.values(this.timelines).map(({ head }) => head);
  }
}
