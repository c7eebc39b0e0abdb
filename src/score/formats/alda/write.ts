// Alda 2 source: a part for each track, with a voice for each of its independent lines.
import { type Kind, warnOfLosses } from '../../losses.js';
import { byTime, emptyTrack } from '../../make.js';
import type { Score, ScoreTrack } from '../../model.js';
import { Bars } from '../../notation/bars.js';
import { MAX_VOICE_BARS, oneLine, Output } from '../../notation/output.js';
import { stepsOf } from '../../notation/steps.js';
import { inOrder, toUnits } from '../../notation/units.js';
import type { Problems } from '../../problems.js';
import { aldaInstrument, aldaInstrumentName } from './instruments.js';
import { keyNameOf, namer } from './write-attributes.js';
import { Timeline } from './write-clock.js';
import { isPerformance, mixOf, Placer } from './write-heard.js';
import { linesOf } from './write-lines.js';
import { partsOf } from './write-parts.js';
import { type Cue, VoiceWriter } from './write-voice.js';

/** Less than this is floating point's doing. */
const LEAST_MOVE_MS = 0.01;
const DROPPED: Kind[] = [
  'lyrics',
  'chord symbols',
  'annotations',
  'program changes',
  'other controllers',
  'pitch bends',
  'aftertouch',
  'release velocities',
  'sysex messages',
];

export function writeAlda(score: Score, problems: Problems): string {
  const bars = new Bars(score, problems);
  const [timeline, out] = [new Timeline(score), new Output(problems)];
  const placer = new Placer(score.resolution, bars, timeline);
  writeHeader(score, bars, timeline, out);

  const parts = partsOf(score.tracks.length > 0 ? score.tracks : [emptyTrack()], problems);
  const calls = callsOf(parts.map(([first]) => first!));
  let voiceBars = 0;
  for (const [index, tracks] of parts.entries()) {
    out.line();
    out.line(`${calls[index]}:`);
    const voices = tracks.flatMap((track) => {
      const notes = placer.notesOf(track);
      return (track.isDrum ? [notes] : linesOf(notes)).map((line) => ({ track, notes: line }));
    });
    for (const [number, { track, notes }] of voices.entries()) {
      voiceBars += bars.indexAt(notes.at(-1)?.start ?? 0);
      problems.limit(voiceBars, MAX_VOICE_BARS, 'bars in all of its voices');
      if (voices.length > 1) out.line(`  V${number + 1}:`);
      // The first voice keeps the score's tempos and markers in their places, even inside its notes.
      const isFirst = index === 0 && number === 0;
      const markers = isFirst ? markersOf(score) : [];
      const stops = isFirst
        ? inOrder([...timeline.changes, ...markers.map(({ time }) => time)])
        : [];
      const indent = voices.length > 1 ? '    ' : '  ';
      new VoiceWriter({ bars, timeline, out, indent, isPlayed: isPerformance(notes) }).write(
        placer.watch(stepsOf(notes, stops, bars, placer.touch)),
        [...markers, ...mixOf(track, notes, problems)].sort(byTime),
      );
    }
  }
  if (placer.movedMs > LEAST_MOVE_MS) {
    const most = Math.ceil(placer.movedMs) + 1;
    problems.warn(`notes were moved to fit note values, by at most ${most} ms`);
  }
  if (score.tracks.some((track) => track.isDrum && track.program > 0))
    problems.warn('Alda has one drum kit, which took the place of another');
  warnOfLosses(score, 'Alda', DROPPED, problems);
  return out.text;
}

function markersOf({ markers, resolution }: Score): Cue[] {
  const nameOf = namer(() => false);
  return markers.map(({ time, text }) => ({
    time: Math.round(toUnits(time, resolution)),
    text: `%${nameOf(text, 'mark')}`,
  }));
}

/** Alda has no titles and no metres, so they are comments. */
function writeHeader({ metadata }: Score, bars: Bars, timeline: Timeline, out: Output): void {
  const { title, collection, creators = [], copyright } = metadata;
  const { key } = bars.at(0);
  // A MIDI file gives a pickup a metre of its own.
  const { metre } = bars.at(bars.at(0).end);
  for (const text of [title, collection, ...creators, copyright])
    if (text) out.line(`# ${oneLine(text)}`);
  out.line(`# ${metre.numerator}/${metre.denominator} time`);
  out.line();
  out.line(`(tempo! ${timeline.tempoAt(0)})`);
  if (key.fifths !== 0 || key.mode !== 'major') out.line(`(key-sig! ${keyNameOf(key)})`);
}

/** Parts that share an instrument all need an alias. */
function callsOf(tracks: ScoreTrack[]): string[] {
  const names = tracks.map((track) =>
    track.isDrum ? 'percussion' : aldaInstrumentName(track.program),
  );
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const aliasOf = namer((name) => aldaInstrument(name) !== undefined);
  return names.map((name, i) => {
    const given = tracks[i]!.name ?? '';
    const isPlain = counts.get(name) === 1 && (given === '' || aldaInstrument(given) !== undefined);
    return isPlain ? name : `${name} "${aliasOf(given, name)}"`;
  });
}
