// Where a session's bookings go: to the synth in the audio worker, or to a MIDI port. Either follows the
// player's clock, and so does the account of what is heard.
import { Broadcast } from '../../actors/broadcast.js';
import { asGroovelogError, type GroovelogError } from '../../errors.js';
import type { MidiOutput } from '../../input/midi/output.js';
import { Agenda, type Booking } from '../../player/agenda.js';
import type { Player } from '../../player/player.js';
import { NOTE_OFF, NOTE_ON } from '../../score/formats/midi/messages.js';
import type { Preset } from '../../score/synth/font.js';
import type { SynthSettings } from '../../score/synth/settings.js';
import { now } from '../../time/now.js';
import { FRAMES_PER_MICROSECOND, type Frames, SAMPLE_RATE } from '../../time/units.js';
import { settingOf } from '../controllers.js';

/** A note's start or, with velocity 0, its end. */
export interface HeardNote {
  readonly channel: number;
  readonly pitch: number;
  readonly velocity: number;
}

/** For a commit, and for its news to reach the audio worker. */
const MARGIN: Frames = 0.05 * SAMPLE_RATE;

export class Outputs {
  readonly player: Player;
  readonly notes = new Broadcast<HeardNote>();
  presets: readonly Preset[] = [];
  /** The audio worker mixes this far ahead of the clock. A MIDI port's process is told as early. */
  readonly #queued: Frames;
  readonly #onError: (error: GroovelogError) => void;
  readonly #heard = new Agenda((bytes) => this.#hear(bytes));
  /** The last message for each setting of each channel, to bring another output up to date. */
  readonly #settings = new Map<number, readonly number[]>();
  #midi: { port: MidiOutput; agenda: Agenda; latest: number } | undefined;
  #bookings: readonly Booking[] = [];

  constructor(player: Player, onError: (error: GroovelogError) => void) {
    const { bufferFrames, bufferCount } = player.session.settings;
    this.player = player;
    this.#queued = bufferFrames * bufferCount;
    this.#onError = onError;
  }

  /** The frame that is heard. */
  get now(): Frames {
    return this.player.clock.frames;
  }

  /** About where a message that is sent now will sound. */
  get mixed(): Frames {
    return this.now + this.#queued;
  }

  /** The first frame that a change can be sure to reach. */
  get soonest(): Frames {
    return this.mixed + MARGIN;
  }

  /** The frame at which `advance` next has something to do. */
  get next(): Frames {
    return Math.min(this.#heard.next, (this.#midi?.agenda.next ?? Infinity) - this.#queued);
  }

  get midiPort(): string | undefined {
    return this.#midi?.port.port;
  }

  book(bookings: readonly Booking[]): void {
    if (bookings.length + this.#bookings.length === 0) return;
    this.#bookings = bookings;
    this.#heard.revise(bookings);
    if (this.#midi) this.#midi.agenda.revise(bookings);
    else this.#link.send({ type: 'book', bookings });
  }

  advance(now: Frames): void {
    this.#midi?.agenda.advance(now + this.#queued);
    this.#heard.advance(now);
  }

  /** At once. */
  play(bytes: readonly number[]): void {
    this.#toOutput(bytes);
    this.#heard.play(bytes, this.now);
  }

  /** Ends all notes. Abruptly, they do not die away. */
  release(isAbrupt: boolean): void {
    this.book([]);
    this.#link.send({ type: 'release', isAbrupt });
    this.#midi?.agenda.release(this.now);
    if (isAbrupt) this.#guard(() => this.#midi?.port.panic());
    this.#heard.release(this.now);
  }

  /** If the font cannot be read, the old one plays on. */
  async loadSynth(settings: SynthSettings): Promise<void> {
    const presets = await this.#link.call<Preset[]>({ type: 'soloist', settings });
    if (!presets) throw this.player.session.error;
    this.presets = presets;
    if (!this.#midi) this.#catchUp();
  }

  /** With no port, it goes back to the synth. */
  async switchTo(port?: MidiOutput): Promise<void> {
    const old = this.#midi?.port;
    if (!old && !port) return;
    this.#link.send({ type: 'book', bookings: [] });
    this.#link.send({ type: 'release', isAbrupt: false });
    this.#midi = port && { port, agenda: new Agenda(this.#toPort), latest: 0 };
    port?.errors$.subscribe(this.#onError);
    this.#catchUp();
    await old?.close();
  }

  async close(): Promise<void> {
    this.release(false);
    this.notes.end();
    await Promise.all([this.#midi?.port.close(), this.player.close()]);
  }

  get #link() {
    return this.player.session.link;
  }

  #catchUp(): void {
    for (const bytes of this.#settings.values()) this.#toOutput(bytes);
    this.book(this.#bookings);
  }

  #toOutput(bytes: readonly number[]): void {
    if (this.#midi) this.#midi.agenda.play(bytes, this.now);
    else this.#link.send({ type: 'strike', bytes });
  }

  /** No message may overtake an earlier one, or a note could end before it starts. */
  readonly #toPort = (bytes: readonly number[], frame: Frames): void => {
    const midi = this.#midi!;
    const time = Math.round(now() + (frame - this.now) / FRAMES_PER_MICROSECOND);
    midi.latest = Math.max(midi.latest, time);
    this.#guard(() => midi.port.send(bytes, { time: midi.latest }));
  };

  /** A port that has failed has said so once, through its `errors$`. */
  #guard(send: () => void): void {
    try {
      send();
    } catch (thrown) {
      const error = asGroovelogError(thrown);
      if (error.code === 'out_of_range') this.#onError(error);
    }
  }

  #hear(bytes: readonly number[]): void {
    const [status = 0, pitch = 0, velocity = 0] = bytes;
    const [kind, setting] = [status & 0xf0, settingOf(bytes)];
    if (kind === NOTE_ON || kind === NOTE_OFF)
      this.notes.send({ channel: status & 15, pitch, velocity: kind === NOTE_ON ? velocity : 0 });
    if (setting === undefined) return;
    // They are kept in the order of their last change, as a bank comes before its program.
    this.#settings.delete(setting);
    this.#settings.set(setting, bytes);
  }
}
