// The evdev worker's loop. It blocks in `poll`; without the addon it tries each device in turn.
import { readSync } from 'node:fs';
import { raisePriority } from '../../../actors/priority.js';
import { quote, reasonOf } from '../../../errors.js';
import { errnoOf } from '../../../files/file-error.js';
import { now } from '../../../time/now.js';
import { LOST } from '../../records.js';
import type { EvdevTask, Outlet } from '../source.js';
import { EvdevDecoder, EVENT_BYTES } from './decoder.js';
import { type Ioctls, loadIoctls } from './ioctls.js';

/** Nothing can interrupt `poll`, so this is the most that a close or an exit waits. */
const POLL_MS = 25;
/** Without `poll`. It adds to the delay of an event, but not to its timestamp. */
const NAP_MS = 0.5;
const READ_EVENTS = 256;
const SKIPPED = 2 ** 32 - 1;

class Device {
  readonly #fd: number;
  readonly #decoder: EvdevDecoder;
  readonly #bytes = new Uint8Array(READ_EVENTS * EVENT_BYTES);
  readonly #view = new DataView(this.#bytes.buffer);
  /** A device gives whole events, but a pipe may not. */
  #filled = 0;
  /** A pipe reads as ended before its writer has come, though `poll` does not wake for that. */
  #canEnd: boolean;

  constructor(fd: number, place: number, outlet: Outlet, ioctls: Ioctls | undefined) {
    const readKeys = (flags: Uint8Array) => ioctls?.evdevReadKeys(fd, flags) ?? false;
    this.#fd = fd;
    this.#decoder = new EvdevDecoder(place, outlet.batch, readKeys);
    this.#canEnd = ioctls !== undefined;
  }

  /** Gives the number of bytes that it read, or the reason that there will be no more. */
  read(): number | string {
    let length: number;
    try {
      length = readSync(
        this.#fd,
        this.#bytes,
        this.#filled,
        this.#bytes.length - this.#filled,
        null,
      );
    } catch (error) {
      const errno = errnoOf(error);
      this.#canEnd = true;
      if (errno === 'EAGAIN' || errno === 'EINTR') return 0;
      return errno === 'ENODEV' ? 'it was unplugged' : reasonOf(error);
    }
    if (length === 0) return this.#canEnd ? 'its stream ended' : 0;
    this.#canEnd = true;
    const end = this.#filled + length;
    this.#filled = end % EVENT_BYTES;
    this.#decoder.decode(this.#view, (end - this.#filled) / EVENT_BYTES);
    if (this.#filled > 0) this.#bytes.copyWithin(0, end - this.#filled, end);
    return length;
  }
}

export function readEvdev(task: EvdevTask, outlet: Outlet): void {
  const { batch, report, stop } = outlet;
  raisePriority();
  const ioctls = loadIoctls();
  const fds = Uint32Array.from(task.devices, ({ fd }) => fd);
  const devices = task.devices.map(({ fd }, place) => new Device(fd, place, outlet, ioctls));
  const ready = new Uint8Array(fds.length).fill(1);
  // Without `poll`, every empty read throws, and most of that cost is the stack trace.
  Error.stackTraceLimit = 0;
  report({ type: 'started' });

  for (let left = fds.length; left > 0 && Atomics.load(stop, 0) === 0;) {
    ioctls?.evdevPoll(fds, ready, POLL_MS);
    let isIdle = true;
    for (let place = 0; place < fds.length; place++) {
      if (!ready[place] || fds[place] === SKIPPED) continue;
      const outcome = devices[place]!.read();
      if (outcome !== 0) isIdle = false;
      if (typeof outcome === 'number') continue;
      fds[place] = SKIPPED;
      left--;
      batch.time = now();
      batch.add(LOST, place);
      batch.commit();
      const message = `the input device ${quote(task.devices[place]!.path)} has gone: ${outcome}`;
      report({ type: 'problem', failure: { code: 'io_error', message } });
    }
    batch.commit();
    if (isIdle && !ioctls) Atomics.wait(stop, 0, 0, NAP_MS);
  }
}
