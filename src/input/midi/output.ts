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
import * as midi from '../../score/formats/midi/messages.js';
import * as schemas from './schemas.js';
import type { MidiOutputTask, OutputCommand } from './send.js';

/** When a message is sent. */
export interface SendOptions {
  /** On the clock that `now` reads. By default, or if it has passed, the message goes at once. */
  time?: Microseconds;
}

/** When a message is sent, and on which channel. */
export interface ChannelOptions extends SendOptions {
  /** From 0, the default, to 15. */
  channel?: number;
}

const MAX_WAITING = 65_536;
const time = v.optional(integer(0));
const SEND = fields({ time });
const ON_CHANNEL = fields({ time, channel: schemas.channel });
const DRIVER = fields({ midiDriver });

const seven = (value: number, name: string) => parse(schemas.seven, value, `the MIDI ${name}`);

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

  /** Starts a note. Pitch and velocity are from 0 to 127. */
  noteOn(pitch: number, velocity = 64, options: ChannelOptions = {}): void {
    this.#onChannel(midi.NOTE_ON, [seven(pitch, 'pitch'), seven(velocity, 'velocity')], options);
  }

  /** Ends a note. */
  noteOff(pitch: number, velocity = 64, options: ChannelOptions = {}): void {
    this.#onChannel(midi.NOTE_OFF, [seven(pitch, 'pitch'), seven(velocity, 'velocity')], options);
  }

  /** Sets a controller. Both numbers are from 0 to 127. */
  controller(controller: number, value: number, options: ChannelOptions = {}): void {
    const data = [seven(controller, 'controller'), seven(value, 'value')];
    this.#onChannel(midi.CONTROLLER, data, options);
  }

  /** Chooses an instrument, from 0 to 127. */
  program(program: number, options: ChannelOptions = {}): void {
    this.#onChannel(midi.PROGRAM, [seven(program, 'program')], options);
  }

  /** Bends the pitch, from −8192 to 8191. */
  bend(value: number, options: ChannelOptions = {}): void {
    const bend = parse(schemas.bend, value, 'the MIDI bend');
    this.#onChannel(midi.BEND, midi.bendBytes(bend), options);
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

  #onChannel(kind: number, data: number[], options: ChannelOptions): void {
    const { channel, time } = parse(ON_CHANNEL, options, 'the send options');
    this.send([kind | channel, ...data], { time });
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
