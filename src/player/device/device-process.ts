import { type ChildProcess, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { GroovelogError } from '../../errors.js';
import { type DeviceReply, type DeviceRequest, WITHOUT_A_DEVICE } from './protocol.js';

const ENTRY = fileURLToPath(new URL('../../../workers/device.js', import.meta.url));
/** Asking a sound server that has hung never ends. */
const ANSWER_MS = 15_000;

/** Supervises the process that holds the sound device. */
export class DeviceProcess {
  readonly child: ChildProcess;
  /** The first reply. */
  readonly answer: Promise<DeviceReply>;
  readonly exited: Promise<void>;

  constructor(request: DeviceRequest) {
    const { NODE_OPTIONS: _, ...env } = process.env;
    const child = (this.child = spawn(process.execPath, [ENTRY], {
      stdio: ['pipe', 'ignore', 'ignore', 'ipc'],
      env: { ...env, UV_THREADPOOL_SIZE: '1', ELECTRON_RUN_AS_NODE: '1' },
      // Ctrl-C is for the host, which may want to fade out.
      detached: true,
      windowsHide: true,
    }));
    child.stdin?.on('error', () => {});
    this.exited = new Promise((resolve) => {
      child.on('exit', () => resolve());
      child.on('error', () => child.pid === undefined && resolve());
    });
    this.answer = new Promise<DeviceReply>((resolve, reject) => {
      const refuse = (why: string) =>
        reject(new GroovelogError('backend_error', `the sound system ${why}; ${WITHOUT_A_DEVICE}`));
      const timer = setTimeout(() => refuse('does not answer'), ANSWER_MS);
      void this.exited.then(() => {
        clearTimeout(timer);
        refuse('could not be started');
      });
      child.once('message', (reply: DeviceReply) => {
        clearTimeout(timer);
        if (reply.type !== 'failed') resolve(reply);
        else reject(new GroovelogError(reply.failure.code, reply.failure.message));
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
