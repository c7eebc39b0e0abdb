// A backend has two halves. One lists and opens devices on the host's thread, and gives a `Source`.
// The other takes that source's task and reads, in a worker or in that worker's child process.
import type { Report } from '../../actors/input-protocol.js';
import type { InputDevice, PortChoice } from '../options.js';
import type { Batch } from '../records.js';

export interface EvdevTask {
  readonly type: 'evdev';
  readonly devices: readonly { readonly path: string; readonly fd: number }[];
}

export interface TerminalTask {
  readonly type: 'terminal';
  /** A counter of the Ctrl-Cs that the host's thread has dealt with. */
  readonly answered: Int32Array;
}

export interface UiohookTask {
  readonly type: 'uiohook';
  /** Places in the lane's list, or −1 for one that was not chosen. */
  readonly keyboard: number;
  readonly mouse: number;
}

export interface MidiInputTask {
  readonly type: 'midi-input';
  readonly driver: string;
  readonly ports: readonly PortChoice[];
}

export type LaneTask = EvdevTask | TerminalTask | UiohookTask | MidiInputTask;

export interface Source {
  /** The devices, in the order that records count them. */
  readonly ids: readonly string[];
  readonly task: LaneTask;
  /** Acts on a Ctrl-C that the worker read. */
  interrupt?(): void;
  /** Called once the worker has gone. */
  close?(): void;
}

export interface Backend {
  devices(): InputDevice[];
  /** Opens these devices, of which there is at least one, or else every keyboard and mouse. */
  open(ids: readonly string[] | undefined): Source;
  /** Whether any path will do for an id, and not only those that `devices` gives. */
  readonly takesPaths?: boolean;
}

/** What the reading half is given in a worker. */
export interface Outlet {
  readonly batch: Batch;
  /** Publishes records that are already laid out. */
  readonly publish: (values: Float64Array, records: number) => void;
  readonly report: (report: Report) => void;
  /** Raised when the reading is to end. */
  readonly stop: Int32Array;
}
