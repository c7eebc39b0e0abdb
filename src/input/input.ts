import type { Observable } from 'rxjs';
import { type Actor, createActor, waitFor } from 'xstate';
import { inputMachine } from '../actors/input-machine.js';
import { GroovelogError } from '../errors.js';
import { parse } from '../validate.js';
import { Delivery } from './delivery.js';
import type { InputEvent } from './events.js';
import { INPUT_OPTIONS, SELECTION } from './options.js';
import type { InputBackend, InputOptions, InputSelection } from './options.js';
import { type HostEvent, type PushedEvent, PushedSource } from './pushed.js';

/** `configure` makes an input ready, `run` makes it running, and `close` makes it dead. */
export type InputState = 'configuring' | 'ready' | 'running' | 'dead';

/** Counts since the input was opened. */
export interface InputStats {
  /** Events that were delivered. */
  readonly events: number;
  /** Failures that `errors$` reported. */
  readonly errors: number;
}

const STATES = ['configuring', 'ready', 'running', 'dead'] as const;

/** Keyboards, mice and MIDI ports, as one stream of events on one clock. */
export class Input {
  /** Where keyboard and mouse events come from. */
  readonly backend: InputBackend = 'pushed';
  readonly #actor: Actor<typeof inputMachine>;
  readonly #delivery: Delivery;
  readonly #pushed = new PushedSource();

  /** Chooses a backend. Nothing is read until `run`. */
  static async open(options: InputOptions = {}): Promise<Input> {
    return new Input(parse(INPUT_OPTIONS, options, 'the input options').capacity);
  }

  private constructor(capacity: number) {
    this.#delivery = new Delivery(capacity, () => {});
    const input = { start: async () => {}, stop: async () => this.#delivery.end() };
    this.#actor = createActor(inputMachine, { input }).start();
  }

  /** Where the input is in its life. */
  get state(): InputState {
    const snapshot = this.#actor.getSnapshot();
    return STATES.find((state) => snapshot.matches(state))!;
  }

  /** Every event, as it comes. */
  get events$(): Observable<InputEvent> {
    return this.#delivery.events.stream;
  }

  /** Chooses what to listen to. */
  configure(selection: InputSelection = {}): void {
    parse(SELECTION, selection, 'the input selection');
    this.#actor.send({ type: 'configure' });
  }

  /** Starts to listen. */
  async run(): Promise<void> {
    if (this.state === 'configuring') this.configure();
    this.#actor.send({ type: 'run' });
  }

  /** Delivers an event of the host's, before it returns. */
  push(event: PushedEvent | HostEvent): void {
    if (this.state !== 'running') throw new GroovelogError('closed', 'the input is not running');
    this.#delivery.send(this.#pushed.translate(event));
  }

  /** The events since the last call, oldest first. */
  drain(): InputEvent[] {
    return this.#delivery.backlog.take();
  }

  /** What has been delivered. */
  stats(): InputStats {
    return { ...this.#delivery.counts };
  }

  /** @internal Calls back with every event, before `events$` has it. Gives a function that stops that. */
  listen(listener: (event: InputEvent) => void): () => void {
    return this.#delivery.listen(listener);
  }

  /** @internal Delivers what waits. A pushed event never does. */
  flush(): void {}

  /** Ends the input. */
  async close(): Promise<void> {
    this.#actor.send({ type: 'close' });
    await waitFor(this.#actor, (snapshot) => snapshot.matches({ dead: 'stopped' }));
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
