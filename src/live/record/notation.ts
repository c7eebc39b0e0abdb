// Writes events as the rows and keys of a score, so that a performance is rendered and exported as any score is.
// Each MIDI channel is one track.
import type { Json, NoteRow } from '../../events/rows.js';
import { pageKey, trackKey } from '../../mix/score/keys.js';
import { CONTROLLER, NOTE_OFF, NOTE_ON } from '../../score/formats/midi/messages.js';
import { DRUM_CHANNEL } from '../../score/make.js';
import { snapBeat } from '../../time/beat.js';
import type { Beats } from '../../time/units.js';
import { bytesOf, type Control, controlOf, initialOf, settingOf } from '../controllers.js';
import { byBeat, type LiveEvent, type NoteEvent } from '../phrase.js';
import type { State } from './entry.js';

type Placed = Control & { at: Beats };
type Track = State['tracks'][number];
type ReadKey = (key: string) => Json | undefined;

/** With these a second equal message means something again: data entry, and the choice of a parameter. */
const isCommand = ([status = 0, controller = 0]: readonly number[]) =>
  (status & 0xf0) === CONTROLLER &&
  (controller === 6 || controller === 38 || (controller >= 96 && controller <= 101));

export class Notation {
  /** Those that have changed. */
  readonly keys = new Map<string, Json>();
  held: State['held'];
  readonly tracks: Track[];
  readonly #read: ReadKey;
  readonly #newRail: () => number;

  constructor(
    { held, tracks }: Pick<State, 'held' | 'tracks'>,
    read: ReadKey,
    newRail: () => number,
  ) {
    this.held = held;
    this.tracks = tracks.map((track) => ({ ...track }));
    this.#read = (key) => this.keys.get(key) ?? read(key);
    this.#newRail = newRail;
  }

  /** Gives the rows of the notes and tempos. The rest goes to the keys. */
  write(events: readonly LiveEvent[], name?: string): NoteRow[] {
    const rows: NoteRow[] = [];
    const touched = new Map<Track, { controls: Placed[]; name?: string }>();
    const touch = (channel: number, part?: string) => {
      const track = this.#trackOf(channel);
      if (!touched.has(track)) touched.set(track, { controls: [], name: part ?? name });
      return track;
    };
    for (const event of this.#paired(events.toSorted(byBeat))) {
      const at = snapBeat(event.at);
      if (event.type === 'tempo')
        rows.push({ type: 'BPM', at, rail: 0, args: [String(event.bpm)] });
      if (event.type === 'message')
        touched
          .get(touch(event.bytes[0]! & 15, event.part))!
          .controls.push({ at, ...controlOf(event.bytes)! });
      if (event.type !== 'note' || event.velocity === 0) continue;
      const { pitch, velocity, duration } = event;
      const track = touch(event.channel, event.part);
      track.entry = Math.min(track.entry ?? at, at);
      rows.push({
        type: 'note',
        at,
        rail: track.rail,
        until: snapBeat(at + duration),
        pitch,
        velocity,
      });
    }
    for (const [track, { controls, name }] of touched) this.#writeKeys(track, controls, name);
    return rows;
  }

  /** Puts a note in the place of each note-on and its note-off. */
  *#paired(events: readonly LiveEvent[]): Generator<LiveEvent> {
    const held = new Map(this.held.map((note) => [128 * note.channel + note.pitch, note]));
    for (const event of events) {
      const [status = 0, pitch = 0, velocity = 0] = event.type === 'message' ? event.bytes : [];
      const [kind, channel] = [status & 0xf0, status & 15];
      if (kind !== NOTE_ON && kind !== NOTE_OFF) {
        yield event;
        continue;
      }
      const begun = held.get(128 * channel + pitch);
      held.delete(128 * channel + pitch);
      if (begun)
        yield {
          type: 'note',
          ...begun,
          duration: Math.max(0, event.at - begun.at),
        } satisfies NoteEvent;
      if (kind === NOTE_ON && velocity > 0)
        held.set(128 * channel + pitch, { at: event.at, channel, pitch, velocity });
    }
    this.held = [...held.values()];
  }

  #trackOf(channel: number): Track {
    const known = this.tracks.find((track) => track.channel === channel);
    return (
      known ??
      this.tracks[this.tracks.push({ channel, rail: this.#newRail(), pages: 0, settings: [] }) - 1]!
    );
  }

  #writeKeys(track: Track, added: Placed[], name: string | undefined): void {
    const { channel, rail, entry = Infinity } = track;
    const controls = withoutRepeats(added, track);
    if (controls.length > 0)
      this.keys.set(pageKey(rail, ++track.pages), controls as unknown as Json);
    const opening = added.findLast(({ type, at }) => type === 'program' && at <= entry);
    this.keys.set(trackKey(rail), {
      ...(name !== undefined && { name }),
      program: 0,
      isDrum: channel === DRUM_CHANNEL,
      channel,
      ...(this.#read(trackKey(rail)) as object),
      ...(opening?.type === 'program' && { program: opening.program }),
    });
  }
}

/** Languages state their instruments afresh each time, which needs writing down only where it changes them. */
function withoutRepeats(controls: Placed[], track: Track): Placed[] {
  const settings = new Map(track.settings.map((each) => [settingOf(each.bytes)!, each]));
  const kept = controls.filter((control) => {
    const { at } = control;
    const bytes = bytesOf(control, track.channel);
    const setting = settingOf(bytes);
    if (setting === undefined || isCommand(bytes)) return true;
    const last = settings.get(setting) ?? { at: 0, bytes: initialOf(setting) };
    if (at < last.at) return true;
    if (String(last.bytes) === String(bytes)) return false;
    settings.set(setting, { at, bytes });
    return true;
  });
  track.settings = [...settings.values()];
  return kept;
}

/** The last message for each setting of each channel, up to a beat. */
export function settingsAt(
  tracks: readonly Track[],
  read: ReadKey,
  until: Beats,
): Map<number, number[]> {
  const settings = new Map<number, number[]>();
  for (const { channel, rail, pages } of tracks) {
    const controls = Array.from(
      { length: pages },
      (_, i) => read(pageKey(rail, i + 1)) ?? [],
    ).flat();
    for (const control of (controls as unknown as Placed[]).sort(byBeat)) {
      const bytes = bytesOf(control, channel);
      const setting = settingOf(bytes);
      if (setting !== undefined && control.at <= until) settings.set(setting, bytes);
    }
  }
  return settings;
}

/** The note-offs that end the held notes at a beat, or a beat after their start if that is later. */
export function releases(held: State['held'], at: Beats): LiveEvent[] {
  return held.map((note) => ({
    type: 'message',
    at: at > note.at ? at : note.at + 1,
    bytes: [NOTE_OFF | note.channel, note.pitch, 0],
  }));
}
