// A part as it is played: one track, and a second where it has both pitches and drums.
import { byTime, DRUM_CHANNEL, emptyTrack, USUAL_VELOCITY } from '../../make.js';
import type { Annotation, Controller, Note, ScoreTrack } from '../../model.js';
import type { Source } from '../../source.js';
import { singVerses } from './lyrics.js';
import { distinct, type Performance } from './performance.js';
import type { Sounding } from './sounding.js';
import { Ties } from './ties.js';
import { marksOf, type WrittenPart } from './written.js';

/** From here on controllers are pedals, which are up until they are pressed. */
const FIRST_PEDAL = 64;

export function playPart(
  part: WrittenPart,
  sounding: Sounding,
  performance: Performance,
  source: Source,
): ScoreTrack[] {
  const [pitched, drums] = playNotes(part, sounding, performance, source);
  const { channel, program = 0, drum } = sounding.instrument;
  const isKit = channel === DRUM_CHANNEL || drum !== undefined;
  const isDrum = pitched.length === 0 && (drums.length > 0 || isKit);
  const notes = isDrum ? drums : pitched;

  const programs = distinct(performance.follow(sounding.programs, 0));
  const start = notes[0]?.time ?? 0;
  const first = programs.findLast(({ time }) => time <= start)?.value ?? program;
  const changes = programs
    .filter(({ time }) => time > start)
    .map(({ time, value }): Controller => ({ time, type: 'program', program: value }));

  const named = part.name === undefined ? {} : { name: part.name };
  const track: ScoreTrack = {
    ...named,
    ...emptyTrack(),
    program: first,
    isDrum,
    ...(channel !== undefined && isDrum === (channel === DRUM_CHANNEL) && { channel }),
    notes,
    controllers: [...playControllers(sounding, performance), ...changes].sort(byTime),
    lyrics: singVerses(performance.play(part.syllables), source),
    annotations: playAnnotations(part, sounding, performance),
  };
  if (isDrum || drums.length === 0) return [track];
  return [track, { ...named, ...emptyTrack(), isDrum: true, notes: drums }];
}

function playNotes(
  part: WrittenPart,
  sounding: Sounding,
  performance: Performance,
  source: Source,
): [pitched: Note[], drums: Note[]] {
  const dynamics = marksOf(part, 'dynamic').map((mark) => ({ ...mark, value: mark.velocity }));
  const levels = performance.follow(dynamics, USUAL_VELOCITY);
  const accents = new Map(
    performance.play(marksOf(part, 'accent')).map(({ time, item }) => [time, item.velocity]),
  );
  const [pitched, drums] = [0, 1].map(() => ({ notes: [] as Note[], ties: new Ties(source) }));
  const { layout } = performance;
  let level = -1;

  for (const played of performance.play(sounding.notes)) {
    const { time, item } = played;
    const { at, length, velocity, release } = item.written;
    while ((levels[level + 1]?.time ?? Infinity) <= time) level++;
    const note: Note = {
      time,
      duration: Math.max(1, layout.ticks(at + length) - layout.ticks(at)),
      pitch: item.pitch,
      velocity: velocity ?? accents.get(time) ?? levels[level]?.value ?? USUAL_VELOCITY,
    };
    if (item.name !== undefined) note.name = item.name;
    if (release && release !== 64) note.release = release;
    const { notes, ties } = (item.isDrum ? drums : pitched)!;
    if (ties.strikes(note, played)) notes.push(note);
  }
  return [pitched!.notes, drums!.notes];
}

function playControllers({ controllers }: Sounding, performance: Performance): Controller[] {
  return [...controllers].flatMap(([controller, changes]) =>
    performance
      .follow(changes, controller >= FIRST_PEDAL ? 0 : undefined)
      .filter(({ value }, i, all) => value !== all[i - 1]?.value)
      .map(({ time, value }): Controller => ({ time, type: 'controller', controller, value })),
  );
}

function playAnnotations(
  part: WrittenPart,
  { chords }: Sounding,
  performance: Performance,
): Annotation[] {
  const words = marksOf(part, 'words').filter(({ isOfScore }) => !isOfScore);
  return [
    ...performance
      .play(chords)
      .map(({ time, item }) => ({ time, annotation: item.text, group: 'chord' })),
    ...performance
      .play(words)
      .map(({ time, item }) => ({ time, annotation: item.text, group: 'text' })),
  ].sort(byTime);
}
