import type { Observable } from 'rxjs';
import * as v from 'valibot';
import { InputChild } from '../../actors/input-child.js';
import { errorOf } from '../../actors/failure.js';
import type { Report } from '../../actors/input-protocol.js';
import { asGroovelogError, GroovelogError } from '../../errors.js';
import { now } from '../../time/now.js';
import type { Microseconds } from '../../time/units.js';
import { fields, integer, parse } from '../../validate.js';
import { Broadcast } from '../../actors/broadcast.js';
import { mustBeInstalled } from '../optional-package.js';
import { midiDriver, type MidiPort, portChoice } from '../options.js';
import { listPorts } from './list-ports.js';
import * as midi from './messages.js';
import * as schemas from './schemas.js';
import type { MidiOutputTask, OutputCommand } from './send.js';

/** When a message is sent. */
export interface SendOptions {
  /** On the clock that `now` reads. By default, or if it has passed, the message goes at once. */
  time?: Microseconds;
}

const MAX_WAITING = 65_536;
const time = v.optional(integer(0));
const CHANNEL = integer(0, 15);
const SEND = fields({ time });
const DRIVER = fields({ midiDriver });

const seven = (value: number, name: string) => parse(schemas.seven, value, `the MIDI ${name}`);
const status = (kind: number, channel: number) =>
  kind | parse(CHANNEL, channel, 'the MIDI channel');

/** Sends to one MIDI port. Its notes are ended when it closes, or when the program ends in any way. */
export class MidiOutput {
  /** The port's id, or the name of the virtual port. */
  readonly port: string;
  readonly #child: InputChild;
  readonly #errors = new Broadcast<GroovelogError>();
  #sent = 0;
  #done = 0;
  #waiters: (() => void)[] = [];
  #failure: GroovelogError | undefined;
  #closed: Promise<void> | undefined;

  /** The ports that can be sent to. It asks a new process, and blocks until that has answered. */
  static ports(): MidiPort[];
  /** @internal */
  static ports(options: { midiDriver: string }): MidiPort[];
  static ports(options = {}): MidiPort[] {
    return listPorts(parse(DRIVER, options, 'the MIDI options').midiDriver, 'Output');
  }

  /** Opens a port, given as itself or its id. `{ virtual }` makes one of that name for other programs. */
  static open(port: MidiPort | string | { virtual: string }): Promise<MidiOutput>;
  /** @internal */
  static open(port: unknown, options: { midiDriver: string }): Promise<MidiOutput>;
  static async open(port: unknown, options = {}): Promise<MidiOutput> {
    const choice = parse(portChoice, port, 'the MIDI port');
    const driver = parse(DRIVER, options, 'the MIDI options').midiDriver;
    mustBeInstalled(driver, 'MIDI');
    const output = new MidiOutput({ type: 'midi-output', driver, port: choice });
    await output.#child.started;
    output.#settle();
    return output;
  }

  private constructor(task: MidiOutputTask) {
    this.port = task.port.id;
    const onReport = (report: Report) => {
      if (report.type === 'problem') this.#errors.send(errorOf(report.failure));
      if (report.type !== 'progress') return;
      this.#done = report.done;
      this.#settle();
    };
    this.#child = new InputChild(task, { label: 'the MIDI output', onReport });
    void this.#child.ended
      .catch((error: unknown) => this.#errors.send((this.#failure = asGroovelogError(error))))
      .then(() => {
        this.#done = this.#sent;
        this.#settle();
        this.#errors.end();
      });
  }

  /** Failures that no call could throw, such as an unplugged port. It completes when the output ends. */
  get errors$(): Observable<GroovelogError> {
    return this.#errors.stream;
  }

  /** Starts a note. Channels go from 0 to 15, and pitch and velocity from 0 to 127. */
  noteOn(channel: number, pitch: number, velocity = 100, options: SendOptions = {}): void {
    this.send(
      [status(midi.NOTE_ON, channel), seven(pitch, 'pitch'), seven(velocity, 'velocity')],
      options,
    );
  }

  /** Ends a note. */
  noteOff(channel: number, pitch: number, options: SendOptions = {}): void {
    this.send([status(midi.NOTE_OFF, channel), seven(pitch, 'pitch'), 64], options);
  }

  /** Sets a controller. Its number and its value are from 0 to 127. */
  controller(channel: number, controller: number, value: number, options: SendOptions = {}): void {
    const data = [seven(controller, 'controller'), seven(value, 'value')];
    this.send([status(midi.CONTROLLER, channel), ...data], options);
  }

  /** Chooses an instrument, from 0 to 127. */
  program(channel: number, program: number, options: SendOptions = {}): void {
    this.send([status(midi.PROGRAM, channel), seven(program, 'program')], options);
  }

  /** Bends the pitch, from −8192 to 8191. */
  pitchBend(channel: number, value: number, options: SendOptions = {}): void {
    const bits = parse(schemas.bend, value, 'the MIDI bend') + 8192;
    this.send([status(midi.BEND, channel), bits & 127, bits >> 7], options);
  }

  /** Sends a system-exclusive message: up to 65,536 bytes, from 0xF0 to 0xF7. */
  sysex(bytes: Uint8Array | readonly number[], options: SendOptions = {}): void {
    this.send(parse(schemas.sysex, bytes, 'the sysex message'), options);
  }

  /** Sends any one whole message. Up to 65,536 may be waiting at a time. */
  send(bytes: Uint8Array | readonly number[], options: SendOptions = {}): void {
    const message = Array.from(parse(schemas.message, bytes, 'the MIDI message'));
    const { time = now() } = parse(SEND, options, 'the send options');
    if (this.#sent - this.#done >= MAX_WAITING) {
      const why = `${MAX_WAITING} MIDI messages are waiting: await finished() before sending more`;
      throw new GroovelogError('out_of_range', why);
    }
    this.#command({ type: 'send', bytes: message, time });
  }

  /** Drops the messages that wait, ends every note, and silences all sixteen channels. */
  panic(): void {
    this.#command({ type: 'panic' });
  }

  /** Resolves when no message is waiting. Until then, like a timer, they keep the program alive. */
  async finished(): Promise<void> {
    if (this.#done < this.#sent) await new Promise<void>((resolve) => this.#waiters.push(resolve));
    if (this.#failure) throw this.#failure;
  }

  /** Drops the messages whose time has not come, ends the notes that sound, and closes the port. */
  close(): Promise<void> {
    return (this.#closed ??= this.#child.stop());
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #command(command: OutputCommand): void {
    if (this.#closed) throw new GroovelogError('closed', 'the MIDI output is closed');
    if (this.#failure) throw this.#failure;
    if (this.#sent++ === this.#done) this.#child.keepProgramAlive(true);
    this.#child.send(command);
  }

  #settle(): void {
    if (this.#done < this.#sent) return;
    if (!this.#closed) this.#child.keepProgramAlive(false);
    for (const resolve of this.#waiters.splice(0)) resolve();
  }
}
