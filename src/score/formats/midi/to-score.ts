// From a MIDI file's events to a score. Whatever the model has no place for is kept as a message.
import { MAX_NOTES, MAX_TICKS, MAX_TRACKS } from '../../limits.js';
import { DRUM_CHANNEL, emptyScore, emptyTrack, sortLists, USUAL_QPM } from '../../make.js';
import type { Controller, Note, Score, ScoreEvent, ScoreTrack, Ticks } from '../../model.js';
import type { Problems } from '../../problems.js';
import { inheritance, openingOf } from '../../programs.js';
import { type ChannelMessage, type MidiEvent, type MidiFile, TEXT_TYPES } from './events.js';
import { liftKaraoke } from './karaoke.js';
import { END_OF_TRACK } from './meta.js';
import { pairNotes, type Pairing } from './notes.js';
import { smpteTiming } from './smpte.js';
import { decodeTexts } from './texts.js';
import { isChannelMessage, otherBytes } from './write.js';

type Other = Exclude<MidiEvent, ChannelMessage>;
type Text = Extract<MidiEvent, { data: unknown }> & { type: (typeof TEXT_TYPES)[number] };

const TEXTS = new Set<string>(TEXT_TYPES);
const isText = (event: MidiEvent): event is Text => TEXTS.has(event.type);

export function scoreOfMidi(
  file: MidiFile,
  options: { pairing?: Pairing; encoding?: string },
  problems: Problems,
): Score {
  // Players take several tracks under type 0 as type 1.
  const format = file.format === 0 && file.tracks.length > 1 ? 1 : file.format;
  const { division } = file;
  const score = emptyScore('ticksPerBeat' in division ? division.ticksPerBeat : 0);
  const others = file.tracks.map((events) =>
    events.filter((event): event is Other => !isChannelMessage(event)),
  );
  const { decoded, layout } = decodeTexts(
    others
      .flat()
      .filter(isText)
      .map(({ data }) => data),
    options.encoding,
  );
  const texts = decoded.values();
  score.midi = { format, ...layout };
  if (!('ticksPerBeat' in division)) {
    const { resolution, qpm } = smpteTiming((score.midi.smpte = { ...division }));
    Object.assign(score, { resolution, tempos: [{ time: 0, qpm }] });
  }

  let [start, notes] = [0, 0];
  for (const [midiTrack, events] of file.tracks.entries()) {
    const place = (tick: number): ScoreEvent =>
      midiTrack > 0 ? { time: start + tick, midiTrack } : { time: start + tick };
    const tracks = tracksOf(events, midiTrack, start, options.pairing ?? 'first');
    const setsTempo = others[midiTrack]!.some(({ type, tick }) => type === 'tempo' && tick === 0);
    if (format === 2 && score.tempos.length > 0 && !setsTempo && !score.midi.smpte)
      score.tempos.push({ ...place(0), qpm: USUAL_QPM });
    for (const event of others[midiTrack]!) {
      if (isText(event)) addText(score, tracks, place(event.tick), event, texts.next().value!);
      else if (event.type !== 'endOfTrack') addOther(score, place(event.tick), event);
    }
    const end = place(events.at(-1)?.tick ?? 0);
    score.messages.push({ ...end, bytes: [0xff, END_OF_TRACK] });
    score.tracks.push(...tracks);
    problems.limit(end.time, MAX_TICKS, 'ticks');
    problems.limit(score.tracks.length, MAX_TRACKS, 'tracks');
    for (const track of tracks) problems.limit((notes += track.notes.length), MAX_NOTES, 'notes');
    // The tracks of type 2 stand alone, and are played one after another.
    if (format === 2) start = end.time;
  }
  const inherit = inheritance(score.tracks);
  for (const track of score.tracks) track.program = openingOf(track)?.program ?? inherit(track);
  liftKaraoke(sortLists(score));
  return score;
}

/** One for each channel that the events use. */
function tracksOf(
  events: readonly MidiEvent[],
  midiTrack: number,
  start: Ticks,
  pairing: Pairing,
): ScoreTrack[] {
  const tracks: (ScoreTrack | undefined)[] = [];
  const on = (channel: number) =>
    (tracks[channel] ??= { ...emptyTrack(), isDrum: channel === DRUM_CHANNEL, channel, midiTrack });
  for (const { start: tick, end, channel, pitch, velocity, release } of pairNotes(
    events,
    pairing,
  )) {
    const note: Note = { time: start + tick, duration: end - tick, pitch, velocity };
    if (release !== 0 && release !== 64) note.release = release;
    on(channel).notes.push(note);
  }
  for (const event of events) {
    const controller = controllerOf(event, start + event.tick);
    if (controller) on((event as ChannelMessage).channel).controllers.push(controller);
  }
  return tracks.filter((track) => track !== undefined);
}

function controllerOf(event: MidiEvent, time: Ticks): Controller | undefined {
  switch (event.type) {
    case 'controller':
      return { time, type: event.type, controller: event.controller, value: event.value };
    case 'pitchBend':
      return { time, type: event.type, value: event.value };
    case 'program':
      return { time, type: event.type, program: event.program };
    case 'channelPressure':
      return { time, type: event.type, pressure: event.pressure };
    case 'keyPressure':
      return { time, type: event.type, pitch: event.pitch, pressure: event.pressure };
    default:
      return undefined;
  }
}

function addText(
  score: Score,
  tracks: ScoreTrack[],
  place: ScoreEvent,
  { type, tick }: Text,
  text: string,
): void {
  const { metadata } = score;
  const isFirst = place.midiTrack === undefined && tick === 0;
  // The first track's name is the piece's, unless that track is one instrument among several.
  const isTitle = isFirst && (tracks.length === 0 || score.midi!.format === 0);
  if (type === 'lyric' || type === 'marker') {
    score[type === 'lyric' ? 'lyrics' : 'markers'].push({ ...place, text });
  } else if (type === 'copyright' && isFirst && metadata.copyright === undefined) {
    metadata.copyright = text;
  } else if (type === 'trackName' && isTitle && metadata.title === undefined) {
    metadata.title = text;
  } else if (
    type === 'trackName' &&
    !isTitle &&
    tick === 0 &&
    tracks[0] &&
    tracks[0].name === undefined
  ) {
    for (const track of tracks) track.name = text;
  } else {
    score.annotations.push({ ...place, annotation: text, group: type });
  }
}

function addOther(score: Score, place: ScoreEvent, event: Other): void {
  if (event.type === 'tempo' && !score.midi!.smpte) {
    score.tempos.push({ ...place, qpm: 60e6 / event.microsecondsPerBeat });
  } else if (event.type === 'keySignature') {
    score.keySignatures.push({
      ...place,
      fifths: event.sharps,
      mode: event.minor ? 'minor' : 'major',
    });
  } else if (event.type === 'timeSignature' && event.numerator > 0 && event.denominator <= 65_536) {
    const { numerator, denominator, clocksPerClick, thirtySecondsPerBeat } = event;
    const isUsual = clocksPerClick === 24 && thirtySecondsPerBeat === 8;
    const clicks: [number, number] = [clocksPerClick, thirtySecondsPerBeat];
    score.timeSignatures.push({ ...place, numerator, denominator, ...(!isUsual && { clicks }) });
  } else {
    const [head, data] = otherBytes(event);
    score.messages.push({ ...place, bytes: [...head, ...data] });
  }
}
