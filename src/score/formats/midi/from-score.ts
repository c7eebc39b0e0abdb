// From a score to a MIDI file's events. What came from a MIDI track goes back to it.
import { assignSlots } from '../../channels.js';
import { warnOfLosses } from '../../losses.js';
import type { Annotation, RawMessage, Score, ScoreEvent } from '../../model.js';
import { rescale } from '../../operations/retime.js';
import type { Problems } from '../../problems.js';
import { type Division, type MidiEvent, type MidiFile, TEXT_TYPES } from './events.js';
import { karaokeTitles } from './karaoke.js';
import { END_OF_TRACK, metaEvent, TEMPO } from './meta.js';
import { smpteTiming } from './smpte.js';
import { textEncoder } from './texts.js';
import { phasesOf } from './track-events.js';

type TextType = (typeof TEXT_TYPES)[number];
type Add = (place: ScoreEvent, event: MidiEvent) => void;

const MAX_RESOLUTION = 32_767;
/** For a score whose own is too fine. Ordinary tuplets are whole in it. */
const FINE_RESOLUTION = 30_240;
const MINOR_MODES = ['minor', 'aeolian'];

export function midiOfScore(given: Score, problems: Problems): MidiFile {
  const score = given.resolution > MAX_RESOLUTION ? rescale(given, FINE_RESOLUTION) : given;
  if (score !== given)
    problems.warn(
      `MIDI cannot hold a resolution of ${given.resolution}, so times were rounded to ${FINE_RESOLUTION}`,
    );
  const division = divisionOf(score);
  const { metadata, midi } = score;
  const [heading, ...credits] = midi?.isKaraoke ? karaokeTitles(score) : [];
  const title = metadata.title === heading ? undefined : metadata.title;
  const { format, count, trackOf, homeOf } = layOut(score, title !== undefined);
  const lists = Array.from({ length: count }, (): MidiEvent[][] => [[], [], [], []]);
  const add: Add = (place, event) => lists[homeOf(place)]![0]!.push(event);
  const encode = textEncoder(midi);
  const text = (type: TextType, tick: number, words: string): MidiEvent => ({
    tick,
    type,
    data: encode(words),
  });
  const remark = ({ time, group, annotation }: Annotation) => {
    if (typeof annotation === 'string')
      return [text(TEXT_TYPES.find((type) => type === group) ?? 'text', time, annotation)];
    problems.warn('MIDI cannot hold an annotation that is not text, which was left out');
    return [];
  };
  const sung = midi?.isKaraoke ? 'text' : 'lyric';

  if (title !== undefined) lists[0]![0]!.push(text('trackName', 0, title));
  if (metadata.copyright !== undefined)
    lists[0]![0]!.push(text('copyright', 0, metadata.copyright));
  const slots = assignSlots(score.tracks);
  const named = new Set<string>();
  for (const [i, { ends, controls, starts }] of phasesOf(score.tracks, slots, problems).entries()) {
    const [{ name, lyrics, annotations }, home] = [score.tracks[i]!, trackOf[i]!];
    const head: MidiEvent[] = [];
    if (name !== undefined && named.size < named.add(`${home} ${name}`).size)
      head.push(text('trackName', 0, name));
    if (slots[i]! >= 16) {
      head.push({ tick: 0, type: 'port', port: (slots[i]! >> 4) % 128 });
      problems.warn(
        'the instruments need more than 16 channels, so a player must follow port events',
      );
    }
    const words = [
      ...annotations.flatMap(remark),
      ...lyrics.map((each) => text(sung, each.time, each.text)),
    ];
    for (const [phase, events] of [[...head, ...words], ends, controls, starts].entries()) {
      for (const event of events) lists[home]![phase]!.push(event);
    }
  }
  for (const each of score.annotations) for (const event of remark(each)) add(each, event);
  addMessages(score, division, add);
  addSignatures(score, add, problems);
  if ('ticksPerBeat' in division) addTempos(score, add, problems);
  for (const each of score.markers) add(each, text('marker', each.time, each.text));
  for (const each of score.lyrics) add(each, text(sung, each.time, each.text));
  if (score.end !== undefined) add({ time: score.end }, { tick: score.end, type: 'endOfTrack' });
  warnOfLosses(
    score,
    'MIDI',
    credits.length > 0 ? ['collection'] : ['creators', 'collection'],
    problems,
  );

  // The sort is stable, so the phases keep their order. A sequence number must come first.
  const rank = ({ type }: MidiEvent) => Number(type !== 'sequenceNumber');
  const tracks = lists.map((phases) =>
    ended(phases.flat().sort((a, b) => a.tick - b.tick || rank(a) - rank(b))),
  );
  const apart = format === 2 ? setApart(tracks) : undefined;
  return { format: format === 2 && !apart ? 1 : format, division, tracks: apart ?? tracks };
}

/** Which MIDI track each of the score's goes to, and each event of the whole score. */
function layOut(score: Score, hasTitle: boolean) {
  const { tracks, midi } = score;
  const isSingle =
    midi?.format === 0 &&
    tracks.every(({ name, midiTrack }) => name === undefined && !midiTrack) &&
    score.messages.every(({ midiTrack }) => !midiTrack);
  if (isSingle)
    return { format: 0 as const, count: 1, trackOf: tracks.map(() => 0), homeOf: () => 0 };
  // The title is the first track's name, so an instrument there has to make way.
  const shift = Number(hasTitle && tracks.some(({ midiTrack }) => midiTrack === 0));
  const known = [...tracks, ...score.messages].reduce(
    (most, { midiTrack = 0 }) => Math.max(most, midiTrack),
    0,
  );
  let count = known + 1 + shift;
  const trackOf = tracks.map(({ midiTrack }) =>
    midiTrack === undefined ? count++ : midiTrack + shift,
  );
  const homeOf = ({ midiTrack = 0 }: ScoreEvent) =>
    midiTrack > 0 && midiTrack <= known ? midiTrack + shift : 0;
  return { format: midi?.format === 2 ? (2 as const) : (1 as const), count, trackOf, homeOf };
}

/** SMPTE division stays for as long as the score's timing is what reading made of it. */
function divisionOf({ midi, resolution, tempos }: Score): Division {
  const timing = midi?.smpte && smpteTiming(midi.smpte);
  const isFixed =
    timing?.resolution === resolution &&
    tempos[0]?.time === 0 &&
    tempos.every(({ qpm }) => qpm === timing.qpm);
  return isFixed ? midi!.smpte! : { ticksPerBeat: resolution };
}

function addMessages({ messages }: Score, division: Division, add: Add): void {
  for (const message of messages) {
    const event = eventOf(message);
    // A tempo that meant nothing under SMPTE division must not start to.
    if (event.type !== 'tempo' || !('ticksPerBeat' in division)) add(message, event);
  }
}

function eventOf({ time: tick, bytes }: RawMessage): MidiEvent {
  const [status, code] = bytes as [number, number];
  const data = Uint8Array.from(bytes.slice(status === 0xff ? 2 : 1));
  if (status !== 0xff) return { tick, type: status === 0xf0 ? 'sysex' : 'escape', data };
  const isKnown = code === END_OF_TRACK || code === TEMPO || code === 0;
  return (isKnown && metaEvent(tick, code, data)) || { tick, type: 'meta', code, data };
}

function addSignatures(
  { timeSignatures, keySignatures }: Score,
  add: Add,
  problems: Problems,
): void {
  for (const each of timeSignatures) {
    const {
      time: tick,
      numerator,
      denominator,
      clicks: [clocksPerClick, thirtySecondsPerBeat] = [24, 8],
    } = each;
    if (numerator > 255 || !Number.isInteger(Math.log2(denominator))) {
      problems.warn(`MIDI cannot hold the metre ${numerator}/${denominator}, which was left out`);
    } else {
      add(each, {
        tick,
        type: 'timeSignature',
        numerator,
        denominator,
        clocksPerClick,
        thirtySecondsPerBeat,
      });
    }
  }
  for (const each of keySignatures) {
    const { time: tick, fifths: sharps, mode = 'major' } = each;
    const minor = MINOR_MODES.includes(mode);
    if (!minor && mode !== 'major' && mode !== 'ionian')
      problems.warn(
        'MIDI has major and minor keys alone, so another mode was written as the major of its signature',
      );
    add(each, { tick, type: 'keySignature', sharps, minor });
  }
}

function addTempos({ tempos }: Score, add: Add, problems: Problems): void {
  for (const each of tempos) {
    const exact = Math.round(60e6 / each.qpm);
    if (exact > 0xff_ffff)
      problems.warn('MIDI has no tempo below 3.58, so a slower one was raised to that');
    add(each, { tick: each.time, type: 'tempo', microsecondsPerBeat: Math.min(exact, 0xff_ffff) });
  }
}

function ended(events: MidiEvent[]): MidiEvent[] {
  return [
    ...events.filter(({ type }) => type !== 'endOfTrack'),
    { tick: events.at(-1)?.tick ?? 0, type: 'endOfTrack' },
  ];
}

/** Each track from its own start, as type 2 has them; undefined if they no longer follow one another. */
function setApart(tracks: MidiEvent[][]): MidiEvent[][] | undefined {
  const starts = [0, ...tracks.map((events) => events.at(-1)!.tick)];
  // A name has no time of its own.
  const isEarly = (events: MidiEvent[], i: number) =>
    events.some(({ type, tick }) => tick < starts[i]! && type !== 'trackName');
  if (tracks.some(isEarly)) return undefined;
  return tracks.map((events, i) =>
    events.map((event) => ({ ...event, tick: Math.max(0, event.tick - starts[i]!) })),
  );
}
