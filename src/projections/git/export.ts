// The git projection: a commit for each commit, a branch for each line, and `main` for the heads.
import type { Sequence } from '../../events/events.js';
import type { Pace } from '../../files/pace.js';
import type { Archive } from '../checkout.js';
import { type History, type Node, ROOT_NODE } from '../history.js';
import type { ProjectState } from '../project.js';
import {
  commitObject,
  COMMITTER,
  CommitWriter,
  EMPTY_TREE,
  type Exported,
  ROOT_COMMIT,
} from './commit-writer.js';
import { treeOf } from './file-tree.js';
import { folderOf, refNamesOf } from './names.js';
import type { PackWriter } from './pack.js';
import { type Ledger, MAIN, refusal, Repository } from './repository.js';

/** An open project. It may be edited during an export, which takes it as it was at the start. */
export interface GitSource {
  readonly state: ProjectState;
  readonly archive: Archive;
  checksum(sequence: Sequence): number;
}

/** What `exportGit` did. */
export interface GitExport {
  /** How many commits were new to the repository. */
  commits: number;
  /** The git commit of `main`. */
  head: string;
}

export async function exportGit(source: GitSource, dir: string, pace: Pace): Promise<GitExport> {
  const { sequence } = source.state;
  const checksum = source.checksum(sequence);
  const plans = [...source.state.timelines.values()].map(({ name, history, tags }) => {
    const folder = folderOf(name);
    const nodes = [...tags.values()];
    const refs = new Map([
      ...lineTips(history).map((tip, i) => [`refs/heads/${folder}/line-${i + 1}`, tip] as const),
      ...refNamesOf(tags.keys()).map(
        (tag, i) => [`refs/tags/${folder}/${tag}`, nodes[i]!] as const,
      ),
    ]);
    const { head, length } = history;
    return { name, folder, refs, head, length, time: history.timeOf(head) };
  });

  const repository = await Repository.open(dir);
  try {
    const old = await repository.readLedger();
    if (old && (old.sequence > sequence || old.checksum !== source.checksum(old.sequence))) {
      throw refusal(dir, 'it is an export of another project');
    }
    // Git may have dropped the commits of a branch that was deleted.
    const existing = await repository.refNames();
    const kept = Object.keys(old?.refs ?? {}).every((ref) => existing.has(ref)) ? old : undefined;
    const ledger: Ledger = {
      version: 1,
      sequence,
      checksum,
      timelines: kept?.timelines ?? {},
      refs: {},
    };
    const { pack } = repository;
    if (!kept) {
      pack.add('tree', EMPTY_TREE);
      pack.add('commit', ROOT_COMMIT);
    }

    const exportedOf = ({ folder }: { folder: string }): Exported =>
      (ledger.timelines[folder] ??= { commits: [ROOT_COMMIT.oid], trees: [EMPTY_TREE.oid] });
    const total = plans.reduce(
      (sum, plan) => sum + plan.length - exportedOf(plan).commits.length,
      0,
    );
    let done = 0;
    for (const plan of plans) {
      const exported = exportedOf(plan);
      for (
        const writer = new CommitWriter(exported, pack);
        exported.commits.length < plan.length;
        done++
      ) {
        if (pace.isDue) await pace.pause(done, total);
        writer.writeNext(source.state.timeline(plan.name), source.archive);
      }
      for (const [ref, node] of plan.refs) ledger.refs[ref] = exported.commits[node]!;
    }
    const heads = plans
      .filter(({ head }) => head !== ROOT_NODE)
      .map((plan) => {
        const { commits, trees } = exportedOf(plan);
        return {
          name: plan.folder,
          commit: commits[plan.head]!,
          oid: trees[plan.head]!,
          time: plan.time,
        };
      });
    const head = (ledger.refs[MAIN] = joinHeads(heads, pack, kept?.refs[MAIN]));
    await pace.pause(total, total);
    pack.flush();

    const names = Object.keys({ ...old?.refs, ...ledger.refs });
    const changed = names.filter((ref) => !kept || kept.refs[ref] !== ledger.refs[ref]);
    await repository.update(new Map(changed.map((ref) => [ref, ledger.refs[ref]])), Date.now());
    await repository.writeLedger(ledger);
    return { commits: total, head };
  } finally {
    repository.release();
  }
}

/** In the order in which the lines began. A commit's first child stays on its line. */
function lineTips(history: History): Node[] {
  const tips: Node[] = [];
  const lineEndingAt = new Map<Node, number>();
  for (let node = 1; node < history.length; node++) {
    const parent = history.parentOf(node)!;
    const line = lineEndingAt.get(parent) ?? tips.length;
    lineEndingAt.delete(parent);
    lineEndingAt.set(node, line);
    tips[line] = node;
  }
  return tips;
}

/** The whole project in one commit, whose parents are the timelines' heads. */
function joinHeads(
  heads: { name: string; commit: string; oid: string; time: number }[],
  pack: PackWriter,
  known?: string,
): string {
  if (heads.length < 2) return heads[0]?.commit ?? ROOT_COMMIT.oid;
  const tree = treeOf(
    heads.filter(({ oid }) => oid !== EMPTY_TREE.oid).map((head) => ({ ...head, isFolder: true })),
  );
  const time = heads.reduce((latest, head) => Math.max(latest, head.time), 0);
  const commit = commitObject(
    tree.oid,
    heads.map((head) => head.commit),
    COMMITTER,
    time,
    'Join the timelines',
  );
  if (commit.oid !== known) {
    pack.add('tree', tree);
    pack.add('commit', commit);
  }
  return commit.oid;
}
