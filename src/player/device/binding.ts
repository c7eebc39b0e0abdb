// naudiodon's bare binding. The package's own entry point would install a handler for crashes.
import { createRequire } from 'node:module';
import { GroovelogError, quote, reasonOf } from '../../errors.js';
import { describe } from '../../validate.js';
import { type OutputDevice, WITHOUT_A_DEVICE } from './protocol.js';

export interface AudioIo {
  start(): void;
  /** Resolves once the samples are in its queue, with what went wrong since the last call. */
  write(samples: Buffer): Promise<string | undefined>;
  quit(how: 'WAIT'): Promise<void>;
}

interface Binding {
  getDevices(): {
    id: number;
    name: string;
    hostAPIName: string;
    maxOutputChannels: number;
    defaultSampleRate: number;
  }[];
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { defaultOutput: number }[] };
  create(options: { outOptions: Record<string, number | boolean> }): AudioIo;
}

export function binding(): Binding {
  try {
    return createRequire(import.meta.url)('naudiodon/build/Release/naudiodon.node') as Binding;
  } catch (error) {
    const message = `a sound device needs the naudiodon package, which did not load (${reasonOf(error)}). Run \`npm install naudiodon\`, or \`npm rebuild naudiodon\` if it is installed; ${WITHOUT_A_DEVICE}`;
    throw new GroovelogError('unsupported', message);
  }
}

export function listDevices(): OutputDevice[] {
  const { defaultHostAPI, HostAPIs } = binding().getHostAPIs();
  return binding()
    .getDevices()
    .filter(({ maxOutputChannels }) => maxOutputChannels > 0)
    .map((device) => ({
      id: device.id,
      name: device.name,
      hostApi: device.hostAPIName,
      channelCount: device.maxOutputChannels,
      sampleRate: device.defaultSampleRate,
      isDefault: device.id === HostAPIs[defaultHostAPI]?.defaultOutput,
    }));
}

/** By its id, its name, or a part of its name in any case. */
export function chooseDevice(devices: OutputDevice[], wanted?: string | number): OutputDevice {
  if (devices.length === 0) {
    throw new GroovelogError('not_found', `there is no sound device; ${WITHOUT_A_DEVICE}`);
  }
  if (wanted === undefined) return devices.find(({ isDefault }) => isDefault) ?? devices[0]!;
  const part = typeof wanted === 'string' && wanted.toLowerCase();
  const found =
    devices.find(({ id, name }) => id === wanted || name === wanted) ??
    devices.find(({ name }) => part && name.toLowerCase().includes(part));
  if (found) return found;
  const known = devices.map(({ id, name }) => `${id} ${quote(name)}`).join(', ');
  const message = `there is no sound device ${describe(wanted)}; there are: ${known}`;
  throw new GroovelogError('not_found', message);
}
