// Alda 2 source: a part for each track, with a voice for each of its independent lines.
import { type Kind, warnOfLosses } from '../../losses.js';
import { byTime, emptyTrack, notesOf } from '../../make.js';
import type { Score, ScoreTrack, Ticks } from '../../model.js';
import { Bars } from '../../notation/bars.js';
import { MAX_VOICE_BARS, oneLine, Output } from '../../notation/output.js';
import { snap } from '../../notation/snap.js';
import { settingsOf } from '../../notation/sound.js';
import { type Heard, type Step, stepsOf } from '../../notation/steps.js';
import { decimal, inOrder, partsFor, toUnits, type Units } from '../../notation/units.js';
import type { Problems } from '../../problems.js';
import { aldaInstrument, aldaInstrumentName } from './instruments.js';
import { keyNameOf, namer, percentOf } from './write-attributes.js';
import { Timeline } from './write-clock.js';
import { linesOf } from './write-lines.js';
import { partsOf } from './write-parts.js';
import { ALDA_QUANT, type Cue, VoiceWriter } from './write-voice.js';

/** With the rounding of tempos and of milliseconds, it keeps starts and lengths within 10 ms. */
const TOLERANCE_MS = 8;
/** Alda does not play a note of no length. */
const SHORTEST_MS = 1;
const GRIDS = [1, 2, 4, 3, 8, 6, 5, 7];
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
  const [bars, timeline, out] = [new Bars(score, problems), new Timeline(score), new Output(problems)];
  const units = (ticks: Ticks) => toUnits(ticks, score.resolution);
  const measure = (from: Units, to: Units) => timeline.msBetween(from, to);
  writeHeader(score, bars, timeline, out);

  const parts = partsOf(score.tracks.length > 0 ? score.tracks : [emptyTrack()], problems);
  const calls = callsOf(parts.map(([first]) => first!));
  const markerName = namer(() => false);
  const markers = score.markers.map(({ time, text }) => ({
    time: Math.round(units(time)),
    text: `%${markerName(text, 'mark')}`,
  }));
  let [isFirst, voiceBars, movedMs] = [true, 0, 0];
  const measured = function* (steps: Iterable<Step<Heard>>) {
    for (const step of steps) {
      for (const { of, end, percent } of step.strokes) {
        const [from, to] = [units(of.note.time), units(of.note.time + of.note.duration)];
        const longer = (measure(of.start, end) * percent) / 100 - measure(from, to);
        const later = timeline.msAt(of.start) - timeline.msAt(from);
        movedMs = Math.max(movedMs, Math.abs(longer), Math.abs(later));
      }
      yield step;
    }
  };
  for (const [index, tracks] of parts.entries()) {
    out.line();
    out.line(`${calls[index]}:`);
    const voices = tracks.flatMap((track) => {
      const notes = heardOf(track, units, bars, timeline);
      return (track.isDrum ? [notes] : linesOf(notes)).map((line) => ({ track, notes: line }));
    });
    for (const [number, { track, notes }] of voices.entries()) {
      voiceBars += bars.indexAt(notes.at(-1)?.start ?? 0);
      problems.limit(voiceBars, MAX_VOICE_BARS, 'bars in all of its voices');
      if (voices.length > 1) out.line(`  V${number + 1}:`);
      // The first voice keeps the score's tempos and markers in their places, even inside its notes.
      const stops = isFirst ? [...timeline.changes, ...markers.map(({ time }) => time)] : [];
      const cues = [...mixOf(track, notes), ...(isFirst ? markers : [])].sort(byTime);
      const tolerance = TOLERANCE_MS;
      const steps = stepsOf(notes, inOrder(stops), bars, { percent: ALDA_QUANT, measure, tolerance });
      const isPlayed = notes.filter(({ start }) => partsFor(start) > 16).length > notes.length / 10 && notes.some(({ start }) => partsFor(start) > 64);
      const indent = voices.length > 1 ? '    ' : '  ';
      new VoiceWriter({ bars, timeline, out, indent, isPlayed }).write(measured(steps), cues);
      isFirst = false;
    }
  }
  if (movedMs > 0.01)
    problems.warn(`notes were moved to fit note values, by at most ${Math.ceil(movedMs) + 1} ms`);
  if (score.tracks.some((track) => track.isDrum && track.program > 0))
    problems.warn('Alda has one drum kit, which took the place of another');
  warnOfLosses(score, 'Alda', DROPPED, problems);
  return out.text;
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
  const qpm = timeline.qpmAt(0);
  out.line(`(tempo! ${decimal(qpm, qpm < 1000 ? 12 : 6)})`);
  if (key.fifths !== 0 || key.mode !== 'major') out.line(`(key-sig! ${keyNameOf(key)})`);
}

/** Parts that share an instrument all need an alias. */
function callsOf(tracks: ScoreTrack[]): string[] {
  const names = tracks.map((track) => track.isDrum ? 'percussion' : aldaInstrumentName(track.program));
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const aliasOf = namer((name) => aldaInstrument(name) !== undefined);
  return names.map((name, i) => {
    const given = tracks[i]!.name ?? '';
    const isPlain = counts.get(name) === 1 && (given === '' || aldaInstrument(given) !== undefined);
    return isPlain ? name : `${name} "${aliasOf(given, name)}"`;
  });
}

/** The notes with their starts on a grid, where one is near. A note that moves keeps its length. */
function heardOf(
  track: ScoreTrack,
  units: (ticks: Ticks) => Units,
  bars: Bars,
  timeline: Timeline,
): Heard[] {
  const notes = notesOf(track);
  const apart = (a: Units, b: Units) => Math.abs(timeline.msAt(a) - timeline.msAt(b));
  const starts = snap(notes.map(({ time }) => units(time)), bars, {
    parts: GRIDS,
    isNear: (time, written) => apart(time, written) <= TOLERANCE_MS,
  });
  const placed = notes.map((note) => {
    const [from, to] = [units(note.time), units(note.time + note.duration)];
    const start = starts.get(from)!;
    const heard = Math.max(SHORTEST_MS, timeline.msBetween(from, to));
    return { start, end: start + Math.round(to - from), heard, note };
  });
  return placed.sort((a, b) => a.start - b.start);
}

/** Volume and pan belong to notes, so of the changes before a note only the last is written. */
function mixOf(track: ScoreTrack, notes: Heard[]): Cue[] {
  const settings = settingsOf(track);
  const [cues, written] = [[] as Cue[], new Map<string, number>()];
  let next = 0;
  for (const { start, note } of notes) {
    const due = new Map<string, number>();
    for (let each; (each = settings[next]) && each.time <= note.time; next++)
      if (each.kind !== 'program') due.set(each.kind === 'pan' ? 'pan' : 'track-vol', each.value);
    for (const [name, value] of due) {
      if (written.get(name) !== value) cues.push({ time: start, text: `(${name} ${percentOf(value)})` });
      written.set(name, value);
    }
  }
  return cues;
}
