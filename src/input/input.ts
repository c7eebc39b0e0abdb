import type { Observable } from 'rxjs';
import { type Actor, createActor, waitFor } from 'xstate';
import { inputMachine } from '../actors/input-machine.js';
import { GroovelogError, quote } from '../errors.js';
import { parse } from '../validate.js';
import { BACKENDS, chooseBackend } from './backends/choose.js';
import type { Source } from './backends/source.js';
import { Delivery } from './delivery.js';
import type { InputEvent } from './events.js';
import { listPorts } from './midi/list-ports.js';
import { mustBeInstalled } from './optional-package.js';
import { INPUT_OPTIONS, SELECTION } from './options.js';
import type {
  InputBackend,
  InputDevice,
  InputOptions,
  InputSelection,
  MidiPort,
} from './options.js';
import { type HostEvent, type PushedEvent, PushedSource } from './pushed.js';
import { type LaneName, Session } from './session.js';

/** `configure` makes an input ready, `run` makes it running, and `close` makes it dead. */
export type InputState = 'configuring' | 'ready' | 'running' | 'dead';

/** Counts since the input was opened. */
export interface InputStats {
  /** Events that were delivered. */
  readonly events: number;
  /** Failures that `errors$` reported. */
  readonly errors: number;
  /** What was lost because a queue was full. */
  readonly dropped: {
    /** Keyboard and mouse events that the event loop did not collect in time. */
    readonly devices: number;
    /** The same for MIDI. A sysex message counts once for every six bytes. */
    readonly midi: number;
    /** Events that `drain` came too late for. It is 0 until `drain` has been called. */
    readonly drain: number;
    /** Times that the kernel's own queue overflowed. It does not say by how many events. */
    readonly kernel: number;
  };
}

const STATES = ['configuring', 'ready', 'running', 'dead'] as const;

/** Keyboards, mice and MIDI ports, as one stream of events on one clock. */
export class Input {
  /** Where keyboard and mouse events come from. */
  readonly backend: InputBackend;
  readonly #midiDriver: string;
  readonly #actor: Actor<typeof inputMachine>;
  readonly #delivery: Delivery;
  readonly #pushed = new PushedSource();
  #sources: [LaneName, () => Source][] = [];
  #session: Session | undefined;
  #started: Promise<void> | undefined;

  /** Chooses a backend. Nothing is read until `run`. */
  static async open(options: InputOptions = {}): Promise<Input> {
    const { backend, capacity, midiDriver } = parse(INPUT_OPTIONS, options, 'the input options');
    return new Input(chooseBackend(backend), capacity, midiDriver);
  }

  private constructor(backend: InputBackend, capacity: number, midiDriver: string) {
    this.backend = backend;
    this.#midiDriver = midiDriver;
    this.#delivery = new Delivery(capacity, () => this.#session?.followAudience());
    const start = () => {
      this.#session = new Session(this.#delivery, capacity);
      return (this.#started = this.#session.start(this.#sources));
    };
    const stop = async () => {
      await this.#session?.stop();
      this.#delivery.end();
    };
    this.#actor = createActor(inputMachine, { input: { start, stop } }).start();
  }

  /** Where the input is in its life. */
  get state(): InputState {
    const snapshot = this.#actor.getSnapshot();
    return STATES.find((state) => snapshot.matches(state))!;
  }

  /**
   * Every event, as it comes. It never fails, and completes on `close`. While it has a subscriber and
   * there is a device or port to read, the program stays alive.
   */
  get events$(): Observable<InputEvent> {
    return this.#delivery.events.stream;
  }

  /** Failures while running, such as an unplugged device. The input goes on with what is left. */
  get errors$(): Observable<GroovelogError> {
    return this.#delivery.errors.stream;
  }

  /** The keyboards and mice that the backend can read now. */
  devices(): InputDevice[] {
    this.#refuseIfDead();
    return BACKENDS[this.backend]?.devices() ?? [];
  }

  /** The MIDI ports that can be listened to. It asks a new process, and blocks until that has answered. */
  midiPorts(): MidiPort[] {
    this.#refuseIfDead();
    return listPorts(this.#midiDriver, 'Input');
  }

  /** Chooses what `run` will listen to, in place of any earlier choice. */
  configure(selection: InputSelection = {}): void {
    this.#refuseIfDead();
    if (this.state === 'running') {
      const message = 'a running input cannot be configured: close it, and open another';
      throw new GroovelogError('invalid_argument', message);
    }
    const { devices, midiPorts } = parse(SELECTION, selection, 'the input selection');
    const backend = BACKENDS[this.backend];
    const ids = devices && [...new Set(devices)];
    const ports = [...new Map(midiPorts.map((port) => [port.id, port])).values()];
    if (ids && !backend?.takesPaths) this.#checkDevices(ids);
    if (ports.length > 0) mustBeInstalled(this.#midiDriver, 'MIDI');

    const task = { type: 'midi-input', driver: this.#midiDriver, ports } as const;
    this.#sources = [];
    if (backend && ids?.length !== 0) this.#sources.push(['devices', () => backend.open(ids)]);
    if (ports.length > 0)
      this.#sources.push(['midi', () => ({ ids: ports.map(({ id }) => id), task })]);
    this.#actor.send({ type: 'configure' });
  }

  /**
   * Starts to listen, to every keyboard and mouse unless `configure` was called. It resolves once
   * events are being read. If it fails, the input is ready again.
   */
  async run(): Promise<void> {
    this.#refuseIfDead();
    if (this.state === 'configuring') this.configure();
    this.#actor.send({ type: 'run' });
    const started = this.#started;
    await waitFor(this.#actor, (snapshot) => !snapshot.matches({ running: 'starting' }));
    await started;
    this.#refuseIfDead();
  }

  /** Delivers an event of the host's at once. It works with any backend, while the input is running. */
  push(event: PushedEvent | HostEvent): void {
    this.#refuseIfDead();
    if (this.state !== 'running') {
      throw new GroovelogError('invalid_argument', 'the input is not running: call run() first');
    }
    const events = this.#pushed.translate(event);
    this.flush();
    this.#delivery.send(events);
  }

  /** The events since the last call, oldest first. It needs no turn of the event loop to see them. */
  drain(): InputEvent[] {
    this.flush();
    return this.#delivery.backlog.take();
  }

  /** What has been delivered, and what has been lost. */
  stats(): InputStats {
    const session = this.#session;
    const dropped = {
      devices: session?.dropped('devices') ?? 0,
      midi: session?.dropped('midi') ?? 0,
      drain: this.#delivery.backlog.missed,
      kernel: session?.gaps ?? 0,
    };
    return { ...this.#delivery.counts, dropped };
  }

  /** @internal Calls back with every event, before `events$` has it. Gives a function that stops that. */
  listen(listener: (event: InputEvent) => void): () => void {
    return this.#delivery.listen(listener);
  }

  /** @internal Delivers what waits in the lanes, in order of time. In a listener, it queues that next. */
  flush(): void {
    this.#session?.flush();
  }

  /** Ends the threads and processes, and gives the terminal back. `drain` and `stats` still work. */
  async close(): Promise<void> {
    this.#actor.send({ type: 'close' });
    await waitFor(this.#actor, (snapshot) => snapshot.matches({ dead: 'stopped' }));
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #checkDevices(ids: readonly string[]): void {
    const known = this.devices().map(({ id }) => id);
    const unknown = ids.find((id) => !known.includes(id));
    if (unknown === undefined) return;
    const choices = known.map(quote).join(', ') || 'none';
    const message = `the ${this.backend} backend has no device ${quote(unknown)}; it has: ${choices}`;
    throw new GroovelogError('not_found', message);
  }

  #refuseIfDead(): void {
    if (this.state === 'dead') throw new GroovelogError('closed', 'the input is closed');
  }
}
