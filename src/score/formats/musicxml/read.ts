// MusicXML to a score: the parts as written, then lined up, then played through their repeats.
import { MAX_NOTES, MAX_TRACKS } from '../../limits.js';
import { emptyScore, endOf, sortLists, USUAL_QPM } from '../../make.js';
import type { KeySignature, Score, Tempo, TimedText, TimeSignature } from '../../model.js';
import type { Source } from '../../source.js';
import { readDocument } from './document.js';
import { Layout } from './layout.js';
import { distinct, Performance } from './performance.js';
import { Sounding } from './sounding.js';
import { playPart } from './tracks.js';
import { byPlace, marksOf, type Placed, type WrittenPart } from './written.js';

export function readMusicXml(source: Source): Score {
  const { metadata, parts, grid } = readDocument(source);
  source.problems.limit(metadata.creators?.length ?? 0, MAX_TRACKS, 'creators');
  if (parts.length === 0) {
    source.warn('it has no parts');
    return { ...emptyScore(grid.resolution), metadata };
  }
  const soundings = parts.map((part) => new Sounding(part, source));
  const layout = new Layout(parts, grid, source);
  const performance = new Performance(layout, source);

  // Counted before any is made. A note that ends a tie is rarely struck, and is checked below.
  const struck = soundings.flatMap(({ notes }) => notes.filter(({ written }) => !written.stopsTie));
  source.problems.limit(performance.count(struck), MAX_NOTES, 'notes, with its repeats');

  const words = parts.flatMap((part) => marksOf(part, 'words')).filter((each) => each.isOfScore);
  const rehearsals = parts.flatMap((part) => marksOf(part, 'rehearsal'));
  const score: Score = {
    ...emptyScore(layout.resolution),
    metadata,
    tempos: playTempos(parts, performance),
    keySignatures: playKeys(soundings, performance),
    timeSignatures: playMetres(parts, performance),
    barlines: performance.visits
      .filter(({ bar }) => layout.bars[bar]!.startsMeasure)
      .map(({ time }) => ({ time })),
    markers: playTexts(rehearsals, performance),
    annotations: playTexts(words, performance).map(({ time, text }) => ({
      time,
      annotation: text,
      group: 'text',
    })),
    tracks: parts.flatMap((part, i) => playPart(part, soundings[i]!, performance, source)),
  };
  const notes = score.tracks.reduce((sum, track) => sum + track.notes.length, 0);
  source.problems.limit(notes, MAX_NOTES, 'notes');
  source.problems.limit(score.tracks.length, MAX_TRACKS, 'tracks');
  if (performance.end > endOf(score)) score.end = performance.end;
  return sortLists(score);
}

/** Any part may set the tempo. At one place, playback outranks a metronome mark. */
function playTempos(parts: readonly WrittenPart[], performance: Performance): Tempo[] {
  const marks = parts
    .toReversed()
    .flatMap((part) => marksOf(part, 'tempo').map((mark) => ({ ...mark, value: mark.qpm })))
    .sort((a, b) => byPlace(a, b) || +b.isPrinted - +a.isPrinted);
  return distinct(performance.follow(marks, USUAL_QPM)).map(({ time, value }) => ({
    time,
    qpm: value,
  }));
}

/** Those of the first part at concert pitch, since horns and drums are often written with no key. */
function playKeys(soundings: readonly Sounding[], performance: Performance): KeySignature[] {
  const keyed = soundings.filter(({ keys }) => keys.length > 0);
  const pitched = keyed.filter(({ notes }) => notes.some(({ isDrum }) => !isDrum));
  const lead = pitched.find(({ isTransposing }) => !isTransposing) ?? pitched[0] ?? keyed[0];
  return distinct(performance.follow(lead?.keys ?? [], { fifths: 0 })).map(({ time, value }) => ({
    time,
    ...value,
  }));
}

function playMetres(parts: readonly WrittenPart[], performance: Performance): TimeSignature[] {
  const marks = parts.map((part) => marksOf(part, 'metre')).find(({ length }) => length > 0) ?? [];
  const changes = marks.map((mark) => ({ ...mark, value: mark.metre }));
  return distinct(performance.follow(changes, { numerator: 4, denominator: 4 })).map(
    ({ time, value }) => ({ time, ...value }),
  );
}

/** A text that several parts have at one time is given once. */
function playTexts(marks: (Placed & { text: string })[], performance: Performance): TimedText[] {
  const texts = new Map<string, TimedText>();
  for (const { time, item } of performance.play(marks))
    texts.set(`${time} ${item.text}`, { time, text: item.text });
  return [...texts.values()];
}
