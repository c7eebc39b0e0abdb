// The part of @julusian/midi that is used. Only a child process loads it, because ALSA prints from C.
import { existsSync } from 'node:fs';
import { GroovelogError, quote, reasonOf } from '../../errors.js';
import { loadPackage } from '../optional-package.js';
import type { MidiPort, PortChoice } from '../options.js';

export interface DriverPort {
  getPortCount(): number;
  getPortName(index: number): string;
  openPort(index: number): void;
  openVirtualPort(name: string): void;
  closePort(): void;
}

export interface DriverInput extends DriverPort {
  ignoreTypes(sysex: boolean, timing: boolean, activeSensing: boolean): void;
  on(type: 'messageBuffer', listener: (delta: number, bytes: Uint8Array) => void): void;
}

export interface DriverOutput extends DriverPort {
  sendMessage(bytes: number[]): void;
}

interface Ports {
  Input: DriverInput;
  Output: DriverOutput;
}

export type Direction = keyof Ports;

/** The library does not say when a port goes or comes back, so the list is read this often. */
const WATCH_MS = 500;

export const lacksSequencer = () => process.platform === 'linux' && !existsSync('/dev/snd/seq');

export function createPort<D extends Direction>(driver: string, direction: D): Ports[D] {
  const advice = 'on Linux it needs ALSA (Debian: libasound2)';
  const library = loadPackage(driver, advice) as { [K in Direction]: new () => Ports[K] };
  try {
    return new library[direction]();
  } catch (error) {
    const why = lacksSequencer()
      ? 'there is no ALSA sequencer; run `sudo modprobe snd-seq`, or give a container /dev/snd'
      : `${reasonOf(error)}; on Linux, check that you are in the audio group`;
    throw new GroovelogError('unsupported', `MIDI is not available: ${why}`);
  }
}

export function portsOf(port: DriverPort): MidiPort[] {
  const names = Array.from({ length: port.getPortCount() }, (_, i) => port.getPortName(i));
  return names.map((name, i) => {
    const twins = names.slice(0, i).filter((other) => other === name).length;
    return { id: twins === 0 ? name : `${name} #${twins + 1}`, name };
  });
}

/** Opens a port, and opens it again whenever it comes back after `onGone`. */
export function connect(
  port: DriverPort,
  { id, isVirtual }: PortChoice,
  onGone: (error: GroovelogError) => void,
): void {
  const find = () => portsOf(port).findIndex((other) => other.id === id);
  if (isVirtual && process.platform === 'win32') {
    const message =
      'Windows has no virtual MIDI ports: make one with a loopback driver, and open that';
    throw new GroovelogError('unsupported', message);
  }
  if (!isVirtual && find() < 0) {
    const ids = portsOf(port).map((other) => quote(other.id));
    const message = `there is no MIDI port ${quote(id)}; the ports are: ${ids.join(', ') || 'none'}`;
    throw new GroovelogError('not_found', message);
  }
  try {
    if (isVirtual) return port.openVirtualPort(id);
    port.openPort(find());
  } catch (error) {
    const message = `cannot open the MIDI port ${quote(id)} (${reasonOf(error)}): another program may hold it`;
    throw new GroovelogError('backend_error', message);
  }
  let isOpen = true;
  setInterval(() => {
    try {
      const index = find();
      if (index >= 0 === isOpen) return;
      if (isOpen) {
        onGone(new GroovelogError('io_error', `the MIDI port ${quote(id)} has gone`));
        port.closePort();
      } else port.openPort(index);
      isOpen = !isOpen;
    } catch {
      // The list changed as it was read, or the port is not ready yet. The next round will tell.
    }
  }, WATCH_MS);
}
