// Turns one timeline's commits into git commits. Each holds that timeline's folder alone. The objects
// depend on nothing but the events, so an export in steps gives the same ones as an export at once.
import type { Author, Diff } from '../../events/events.js';
import { type Archive, diffCommits } from '../checkout.js';
import { commitAt } from '../commits.js';
import { type Node, ROOT_NODE } from '../history.js';
import type { TimelineState } from '../timeline-state.js';
import { FileTree, treeOf } from './file-tree.js';
import { folderOf, identityOf } from './names.js';
import { type GitObject, gitObject, type PackWriter } from './pack.js';

/** Marks the commits that an export made, whoever their author is. */
export const COMMITTER: Author = { name: 'groovelog', email: '' };

export function commitObject(
  tree: string,
  parents: string[],
  author: Author,
  time: number,
  message: string,
): GitObject {
  const lines = [
    `tree ${tree}`,
    ...[...new Set(parents)].map((parent) => `parent ${parent}`),
    `author ${identityOf(author, time)}`,
    `committer ${identityOf(COMMITTER, time)}`,
  ];
  return gitObject(
    'commit',
    Buffer.from(`${lines.join('\n')}\n\n${message.replaceAll('\0', ' ')}\n`),
  );
}

export const EMPTY_TREE = treeOf([]);
/** The root of every timeline. */
export const ROOT_COMMIT = commitObject(EMPTY_TREE.oid, [], COMMITTER, 0, 'root');

/** For each exported commit of a timeline, by node: its git commit, and the tree of its folder. */
export interface Exported {
  commits: string[];
  trees: string[];
}

export class CommitWriter {
  readonly #exported: Exported;
  readonly #pack: PackWriter;
  readonly #files = new FileTree();
  #filesAt: Node = ROOT_NODE;

  constructor(exported: Exported, pack: PackWriter) {
    this.#exported = exported;
    this.#pack = pack;
  }

  /** Writes the first commit that has not been exported. */
  writeNext(timeline: TimelineState, archive: Archive): void {
    const { commits, trees } = this.#exported;
    const node = commits.length;
    const parents = timeline.history.parentsOf(node);
    const moveTo = (to: Node): Diff =>
      diffCommits(timeline, this.#filesAt, (this.#filesAt = to), archive);
    if (this.#filesAt !== parents[0]) {
      this.#files.apply(moveTo(parents[0]!));
      this.#files.seal();
    }
    this.#files.apply(moveTo(node));
    this.#files.seal(this.#pack);

    const folder = this.#files.object!;
    const tree = this.#files.isEmpty
      ? EMPTY_TREE
      : treeOf([{ name: folderOf(timeline.name), oid: folder.oid, isFolder: true }]);
    const { id, author, time, message } = commitAt(timeline, node, archive.read);
    const text = `${message.trim() || 'edit'}\n\nGroovelog-Commit: ${id}`;
    const commit = commitObject(
      tree.oid,
      parents.map((parent) => commits[parent]!),
      author,
      time,
      text,
    );
    if (tree !== EMPTY_TREE) this.#pack.add('tree', tree);
    this.#pack.add('commit', commit);
    commits.push(commit.oid);
    trees.push(folder.oid);
  }
}
