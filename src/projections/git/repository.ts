// The repository that an export writes to. It never loses what someone else did there: it refuses a
// folder that it did not make, a branch that has other commits, and changed files in the work tree.
import fs from 'node:fs';
import { appendFile, mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import git from 'isomorphic-git';
import { GroovelogError, quote } from '../../errors.js';
import type { Sequence } from '../../events/events.js';
import { tryLockFile, type Unlock } from '../../events/writer-lock.js';
import { errnoOf } from '../../files/file-error.js';
import { makeFile } from '../../files/whole.js';
import { Turns } from '../../time/turns.js';
import { COMMITTER, type Exported } from './commit-writer.js';
import { identityOf } from './names.js';
import { PackWriter } from './pack.js';

/** What the last export wrote. Without it, everything is written again. */
export interface Ledger {
  version: 1;
  /** The last event then, and its checksum. */
  sequence: Sequence;
  checksum: number;
  /** By the timeline's folder. */
  timelines: Record<string, Exported>;
  /** The commit of each ref, by its full name. */
  refs: Record<string, string>;
}

export const MAIN = 'refs/heads/main';

export class Repository {
  readonly pack: PackWriter;
  readonly release: Unlock;
  readonly #dir: string;
  readonly #repo;

  private constructor(dir: string, release: Unlock) {
    this.pack = new PackWriter(join(dir, '.git/objects/pack'));
    this.release = release;
    this.#dir = dir;
    this.#repo = { fs: withOneOpenFile(), dir, cache: {} };
  }

  static async open(dir: string): Promise<Repository> {
    const own = join(dir, '.git/groovelog');
    const names = await readdir(dir).catch((error: unknown) => {
      if (errnoOf(error) === 'ENOTDIR') throw refusal(dir, 'it is not a folder');
      if (errnoOf(error) !== 'ENOENT') throw error;
      return [];
    });
    if (names.length > 0 && !fs.existsSync(own))
      throw refusal(dir, 'it is neither empty nor an earlier export');
    await mkdir(own, { recursive: true });
    const release = await tryLockFile(join(own, 'lock'));
    if (!release)
      throw new GroovelogError('io_error', `another export to ${quote(dir)} is running`);
    try {
      await git.init({ fs, dir, defaultBranch: 'main' });
    } catch (error) {
      release();
      throw error;
    }
    return new Repository(dir, release);
  }

  async readLedger(): Promise<Ledger | undefined> {
    const ledger = await readFile(this.#ledgerPath, 'utf8')
      .then((text) => JSON.parse(text) as Ledger | null)
      .catch(() => null);
    return ledger?.version === 1 ? ledger : undefined;
  }

  async writeLedger(ledger: Ledger): Promise<void> {
    await makeFile(this.#ledgerPath, (draft) => writeFile(draft, JSON.stringify(ledger)));
  }

  async refNames(): Promise<Set<string>> {
    const names = await git.listRefs({ ...this.#repo, filepath: 'refs' });
    return new Set(names.map((name) => `refs/${name}`));
  }

  /** Moves refs, or deletes those with no commit, and the work tree with them; or else nothing. */
  async update(refs: Map<string, string | undefined>, time: number): Promise<void> {
    const existing = await this.refNames();
    const moving = [...refs.keys()].filter((ref) => existing.has(ref));
    for (const ref of moving.filter((name) => name.startsWith('refs/heads/'))) {
      const { commit } = await git.readCommit({ ...this.#repo, oid: await this.#resolve(ref) });
      if (commit.committer.name !== COMMITTER.name) {
        throw refusal(this.#dir, `${ref} has commits of your own; move them to another branch`);
      }
    }
    const current = await git.currentBranch({ ...this.#repo, fullname: true });
    if (current && refs.get(current)) await this.#checkOut(refs.get(current)!);
    if (refs.has(MAIN)) {
      // Its earlier commits stay reachable from here, as after any reset.
      const old = existing.has(MAIN) ? await this.#resolve(MAIN) : '0'.repeat(40);
      await mkdir(join(this.#dir, '.git/logs/refs/heads'), { recursive: true });
      await appendFile(
        join(this.#dir, '.git/logs', MAIN),
        `${old} ${refs.get(MAIN)} ${identityOf(COMMITTER, time)}\texport\n`,
      );
    }
    for (const [ref, value] of refs) {
      if (value) await git.writeRef({ ...this.#repo, ref, value, force: true });
      else await git.deleteRef({ ...this.#repo, ref });
    }
  }

  get #ledgerPath(): string {
    return join(this.#dir, '.git/groovelog/ledger.json');
  }

  #resolve(ref: string): Promise<string> {
    return git.resolveRef({ ...this.#repo, ref });
  }

  async #checkOut(oid: string): Promise<void> {
    try {
      await git.checkout({ ...this.#repo, ref: oid, noUpdateHead: true });
    } catch (error) {
      if (!(error instanceof git.Errors.CheckoutConflictError)) throw error;
      throw refusal(
        this.#dir,
        `${quote(error.data.filepaths[0]!)} has been changed there; restore or stash it`,
      );
    }
  }
}

/** A checkout opens all of its files at once, and a large project has more than a process may hold. */
function withOneOpenFile() {
  const turns = new Turns();
  return {
    promises: {
      ...fs.promises,
      readFile: (...args: Parameters<typeof readFile>) => turns.take(() => readFile(...args)),
      writeFile: (...args: Parameters<typeof writeFile>) => turns.take(() => writeFile(...args)),
    },
  };
}

export function refusal(dir: string, why: string): GroovelogError {
  return new GroovelogError('invalid_argument', `cannot export to ${quote(dir)}: ${why}`);
}
