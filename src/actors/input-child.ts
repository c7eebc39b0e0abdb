// A process that holds a native library which is not safe in the host's. uiohook-napi aborts when its
// thread is ended with events in flight, or finds no display; it and ALSA both print from C.
import type { ChildProcess } from 'node:child_process';
import type { Readable } from 'node:stream';
import { GroovelogError, reasonOf } from '../errors.js';
import { errorOf } from './failure.js';
import type { Report } from './input-protocol.js';
import { spawnWorker, START_LIMIT_MS } from './spawn.js';

const GRACE_MS = 2000;
/** The descriptor on which a child writes its records. */
export const RECORDS_FD = 3;

export interface ChildOwner {
  /** Names the child in an error: "the MIDI input". */
  label: string;
  /** What to do if the process dies before it is at work. */
  advice?: string;
  onReport(report: Report): void;
  onRecords?: (bytes: Buffer) => void;
}

export class InputChild {
  /** Resolves once the child is at work, or has been stopped. */
  readonly started: Promise<void>;
  /** Settles once the process has gone, and rejects unless it was stopped. */
  readonly ended: Promise<void>;
  readonly #child: ChildProcess;
  #isStopping = false;

  constructor(task: object, owner: ChildOwner) {
    const pipe = owner.onRecords ? 'pipe' : 'ignore';
    const child = spawnWorker('input-child', ['ignore', 'ignore', 'ignore', pipe, 'ipc']);
    this.#child = child;
    let failure: GroovelogError | undefined;
    let advice = owner.advice ? `: ${owner.advice}` : '';
    const fail = (what: string) =>
      (failure ??= new GroovelogError('backend_error', `${owner.label} ${what}${advice}`));
    const limit = setTimeout(() => {
      fail(`did not start in ${START_LIMIT_MS / 1000} s`);
      child.kill('SIGKILL');
    }, START_LIMIT_MS);

    this.ended = new Promise((resolve, reject) => {
      child.on('error', (error) => fail(`could not start its process (${reasonOf(error)})`));
      child.on('close', (status, signal) => {
        clearTimeout(limit);
        if (this.#isStopping) resolve();
        else reject(fail(`lost its process (${signal ?? `exit status ${status}`})`));
      });
    });
    this.started = new Promise((resolve, reject) => {
      this.ended.then(resolve, reject);
      child.on('message', (report: Report) => {
        if (report.type === 'failed') failure = errorOf(report.failure);
        else if (report.type !== 'started') owner.onReport(report);
        else {
          clearTimeout(limit);
          advice = '';
          resolve();
        }
      });
    });
    // With no descriptors left, a child has no streams at all.
    const records = (child.stdio as ChildProcess['stdio'] | undefined)?.[RECORDS_FD];
    if (owner.onRecords)
      (records as Readable | null)?.on('data', owner.onRecords).on('error', () => {});
    this.send(task);
  }

  /** A message to a child that has gone is dropped; `ended` says why it went. */
  send(message: object): void {
    if (this.#child.connected) this.#child.send(message, () => {});
  }

  keepProgramAlive(isKept: boolean): void {
    for (const handle of [this.#child, this.#child.channel]) {
      if (isKept) handle?.ref();
      else handle?.unref();
    }
  }

  /** The child deals with the messages before this one first. This never fails. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    this.keepProgramAlive(true);
    this.send({ type: 'stop' });
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), GRACE_MS);
    await this.ended.catch(() => {});
    clearTimeout(timer);
  }
}
