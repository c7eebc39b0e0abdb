// Lists and opens Linux input devices. The host's thread owns the descriptors; the worker reads them.
import { closeSync, constants, fstatSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GroovelogError, quote } from '../../../errors.js';
import { errnoOf, fileError } from '../../../files/file-error.js';
import { BTN_LEFT, codeOf, KEY_COUNT } from '../../key-codes.js';
import type { InputDevice } from '../../options.js';
import type { Backend, Source } from '../source.js';
import { EV_KEY, EV_REL, LONG, REL_X } from './decoder.js';
import { loadIoctls } from './ioctls.js';

/** A power button has keys too. A keyboard, even a two-key pad for games, has one of these. */
const TYPING_KEYS = Array.from({ length: codeOf('NumpadDecimal') - 1 }, (_, i) => i + 2);
const ADVICE =
  'run `sudo usermod -aG input $USER` and log in again, or choose the uiohook or terminal backend';

const isDenial = (error: unknown) => ['EACCES', 'EPERM'].includes(errnoOf(error) ?? '');

function refusal(error: unknown, path: string): GroovelogError {
  if (!isDenial(error)) return fileError(error, 'open the input device', path);
  const message = `no permission to read ${quote(path)}: ${ADVICE}`;
  return new GroovelogError('io_error', message, { cause: error });
}

const openDevice = (path: string) => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);

function readAttribute(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** sysfs prints a bit set as longs in hexadecimal, with the highest first. */
function readBits(path: string, flags: Uint8Array): void {
  const words = readAttribute(path).match(/[\da-f]+/g) ?? [];
  const bits = words.reduce((high, word) => (high << BigInt(8 * LONG)) | BigInt(`0x${word}`), 0n);
  flags.forEach((_, i) => (flags[i] = Number((bits >> BigInt(i)) & 1n)));
}

function describe(id: string, fd: number, attributes: string): InputDevice {
  const ioctls = loadIoctls();
  const capabilities = (type: number, file: string) => {
    const flags = new Uint8Array(KEY_COUNT);
    const isKnown = ioctls?.evdevReadCapabilities(fd, type, flags);
    if (!isKnown) readBits(join(attributes, 'capabilities', file), flags);
    return flags;
  };
  const name = ioctls?.evdevReadName(fd) || readAttribute(join(attributes, 'name')) || id;
  const keys = capabilities(EV_KEY, 'key');
  if (TYPING_KEYS.some((code) => keys[code])) return { id, name, type: 'keyboard' };
  const isMouse = keys[BTN_LEFT] && capabilities(EV_REL, 'rel')[REL_X];
  return { id, name, type: isMouse ? 'mouse' : 'unknown' };
}

/**
 * The devices that can be read. It throws if permission is all that keeps the list empty.
 * Tests give folders of their own.
 */
export function listDevices(folder = '/dev/input', sysfs = '/sys/class/input'): InputDevice[] {
  let denial: GroovelogError | undefined;
  const attempt = <T>(path: string, work: () => T[]): T[] => {
    try {
      return work();
    } catch (error) {
      // Anything else means that it has just been unplugged, or that there are no devices at all.
      if (isDenial(error)) denial ??= refusal(error, path);
      return [];
    }
  };
  const devices = attempt(folder, () => readdirSync(folder))
    .filter((name) => /^event\d+$/.test(name))
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
    .flatMap((name) => {
      const path = join(folder, name);
      return attempt(path, () => {
        const fd = openDevice(path);
        try {
          return [describe(path, fd, join(sysfs, name, 'device'))];
        } finally {
          closeSync(fd);
        }
      });
    });
  if (denial && devices.length === 0) throw denial;
  return devices;
}

function everyDevice(): string[] {
  const devices = listDevices().filter(({ type }) => type !== 'unknown');
  if (devices.length > 0) return devices.map(({ id }) => id);
  const message = `no keyboard or mouse in /dev/input can be read: if there is one, ${ADVICE}`;
  throw new GroovelogError('not_found', message);
}

function open(ids: readonly string[] = everyDevice()): Source {
  const devices: { path: string; fd: number }[] = [];
  const close = () => devices.forEach(({ fd }) => closeSync(fd));
  for (const path of ids) {
    try {
      const fd = openDevice(path);
      devices.push({ path, fd });
      if (fstatSync(fd).isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
      // Where this fails the stamps are of the wall clock, and the decoder converts them.
      loadIoctls()?.evdevUseMonotonicClock(fd);
    } catch (error) {
      close();
      throw refusal(error, path);
    }
  }
  return { ids, task: { type: 'evdev', devices }, close };
}

export const evdev: Backend = { devices: () => listDevices(), open, takesPaths: true };
