import type { ChildProcess } from 'node:child_process';
import { errorOf } from '../../actors/failure.js';
import { spawnWorker, START_LIMIT_MS } from '../../actors/spawn.js';
import { GroovelogError } from '../../errors.js';
import { type DeviceReply, type DeviceRequest, WITHOUT_A_DEVICE } from './protocol.js';

/** Supervises the process that holds the sound device. */
export class DeviceProcess {
  readonly child: ChildProcess;
  /** The first reply. */
  readonly answer: Promise<DeviceReply>;
  readonly exited: Promise<void>;

  constructor(request: DeviceRequest) {
    const env = { UV_THREADPOOL_SIZE: '1' };
    const child = (this.child = spawnWorker('device', ['pipe', 'ignore', 'ignore', 'ipc'], env));
    child.stdin?.on('error', () => {});
    this.exited = new Promise((resolve) => {
      child.on('exit', () => resolve());
      child.on('error', () => child.pid === undefined && resolve());
    });
    this.answer = new Promise<DeviceReply>((resolve, reject) => {
      const refuse = (why: string) =>
        reject(new GroovelogError('backend_error', `the sound system ${why}; ${WITHOUT_A_DEVICE}`));
      const timer = setTimeout(() => refuse('does not answer'), START_LIMIT_MS);
      void this.exited.then(() => {
        clearTimeout(timer);
        refuse('could not be started');
      });
      child.once('message', (reply: DeviceReply) => {
        clearTimeout(timer);
        if (reply.type !== 'failed') resolve(reply);
        else reject(errorOf(reply.failure));
      });
      if (child.connected) child.send(request, () => {});
    }).catch(async (error: unknown) => {
      await this.kill();
      throw error;
    });
  }

  kill(): Promise<void> {
    this.child.kill('SIGKILL');
    return this.exited;
  }
}
