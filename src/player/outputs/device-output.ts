import { GroovelogError } from '../../errors.js';
import { now } from '../../time/now.js';
import {
  CHANNEL_COUNT,
  FRAMES_PER_MICROSECOND,
  type Frames,
  SAMPLE_RATE,
} from '../../time/units.js';
import { DeviceProcess } from '../device/device-process.js';
import type { DeviceReply } from '../device/protocol.js';
import type { DeviceChoice } from '../protocol.js';
import type { Output, OutputContext } from './output.js';
import { Pace } from './pace.js';

const TICK_MS = 5;
/**
 * A device that takes nothing for this many ticks has gone: about 2 s, or 8 s while it wakes. Ticks
 * are counted and not timed, so that a program that was suspended does not blame its device.
 */
const [PATIENCE, FIRST_PATIENCE] = [400, 1600];
/** PortAudio primes a device with two blocks of silence, and stays that far ahead of it. */
const DEVICE_BLOCKS = 2;
/** What may still be in the system's own buffers after the device has taken it. */
const TAIL_FRAMES = SAMPLE_RATE / 10;
const CLOSE_MS = 2000;
/** Silence is written no faster than this times real time, since a file or a null device would take it without end. */
const IDLE_RATE = 1.25;

export class DeviceOutput implements Output {
  readonly isLive = true;
  readonly #context: OutputContext;
  readonly #choice: DeviceChoice;
  /** A block is not reused until the device has taken it. */
  readonly #blocks: { samples: Float32Array; bytes: Buffer }[];
  #process: DeviceProcess | undefined;
  #timer: NodeJS.Timeout | undefined;
  #pace = new Pace();
  #written: Frames = 0;
  /** Blocks since it was opened. */
  #sent = 0;
  #taken = 0;
  #silentTicks = 0;
  /** The time up to which silence has used up its allowance. */
  #idleUntil = 0;

  constructor(context: OutputContext, choice: DeviceChoice) {
    this.#context = context;
    this.#choice = choice;
    this.#blocks = Array.from({ length: context.bufferCount }, () => {
      const samples = new Float32Array(context.bufferFrames * CHANNEL_COUNT);
      return { samples, bytes: Buffer.from(samples.buffer) };
    });
  }

  get isFlowing(): boolean {
    return this.#timer !== undefined;
  }

  async open(): Promise<void> {
    if (this.#process) return;
    const { bufferFrames, bufferCount } = this.#context;
    const process = new DeviceProcess({ ...this.#choice, type: 'open', bufferFrames, bufferCount });
    await process.answer;
    this.#process = process;
    this.#pace = new Pace();
    this.#sent = this.#taken = this.#silentTicks = 0;
    process.child.on('message', (reply: DeviceReply) => {
      if (this.#process !== process) return;
      if (reply.type === 'took') this.#took(reply.time, reply.ranDry);
      else if (reply.type === 'failed') this.#lose(reply.failure.message);
    });
    void process.exited.then(() => this.#process === process && this.#lose('its driver stopped'));
  }

  wantsBlock(isIdle: boolean): boolean {
    const { bufferFrames, bufferCount } = this.#context;
    if (!this.#process || this.#sent - this.#taken >= bufferCount) return false;
    if (!isIdle || this.#taken === 0) return true;
    const time = now();
    if (this.#idleUntil > time) return false;
    const blockTime = bufferFrames / FRAMES_PER_MICROSECOND;
    const slack = TAIL_FRAMES / FRAMES_PER_MICROSECOND + bufferCount * blockTime;
    this.#idleUntil = Math.max(this.#idleUntil, time - slack) + blockTime / IDLE_RATE;
    return true;
  }

  write(block: Float32Array, frames: Frames): void {
    const { samples, bytes } = this.#blocks[this.#sent++ % this.#blocks.length]!;
    samples.set(block);
    this.#process!.child.stdin!.write(bytes);
    this.#written += frames;
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
    this.#context.time.publish(this.#pace.origin, this.#written);
  }

  hasDelivered(frame: Frames): boolean {
    return !this.isFlowing || this.#context.time.heard() >= frame + TAIL_FRAMES;
  }

  async close(): Promise<void> {
    const process = this.#stop();
    if (!process) return;
    const timer = setTimeout(() => void process.kill(), CLOSE_MS);
    process.child.stdin!.end();
    await process.exited;
    clearTimeout(timer);
  }

  #took(time: number, ranDry: boolean): void {
    const { bufferFrames, meter, wake } = this.#context;
    if (ranDry) {
      meter.countUnderrun();
      this.#pace.forget();
    }
    const behind = this.#sent - this.#taken++ + DEVICE_BLOCKS;
    this.#pace.report(this.#written - behind * bufferFrames, time);
    this.#silentTicks = 0;
    this.#context.time.publish(this.#pace.origin, this.#written);
    wake();
  }

  #tick(): void {
    const isAwake = this.#taken * this.#context.bufferFrames > SAMPLE_RATE / 2;
    if (++this.#silentTicks > (isAwake ? PATIENCE : FIRST_PATIENCE))
      this.#lose('it takes no audio');
    else this.#context.wake();
  }

  #lose(why: string): void {
    const message = `the sound device is gone: ${why}; play() tries it again`;
    // Reported once the process has been collected, so that closing the player leaves nothing behind.
    void this.#stop()
      ?.kill()
      .then(() => this.#context.fail(new GroovelogError('backend_error', message)));
  }

  #stop(): DeviceProcess | undefined {
    const process = this.#process;
    clearInterval(this.#timer);
    this.#process = this.#timer = undefined;
    this.#context.time.publish(-Infinity, this.#written);
    return process;
  }
}
