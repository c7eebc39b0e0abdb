import { createRequire } from 'node:module';

/** `native/evdev.cc`. A call gives false or nothing where the descriptor is not an evdev device. */
export interface Ioctls {
  evdevUseMonotonicClock(fd: number): boolean;
  evdevReadName(fd: number): string | undefined;
  /** Sets a byte for each code of this event type that the device can send. */
  evdevReadCapabilities(fd: number, type: number, flags: Uint8Array): boolean;
  /** Sets a byte for each key that is down. */
  evdevReadKeys(fd: number, flags: Uint8Array): boolean;
  /** Blocks until a read of some descriptor would not, and sets a byte for each such one. */
  evdevPoll(fds: Uint32Array, ready: Uint8Array, timeoutMs: number): void;
}

/** Not through the audio kernels' loader, which would bring all their twins into an input thread. */
export function loadIoctls(): Ioctls | undefined {
  if (process.env.GROOVELOG_BACKEND === 'js') return undefined;
  try {
    const require = createRequire(import.meta.url);
    const addon = require('../../../../../native/build/Release/groovelog.node') as object;
    return 'evdevPoll' in addon ? (addon as Ioctls) : undefined;
  } catch {
    return undefined;
  }
}
