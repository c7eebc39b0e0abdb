// MidicaPL, in its low-level syntax. A global command brings every channel to the same time, so the music
// is written in slices from one such command to the next.
import { programName } from '../../general-midi.js';
import { type Kind, warnOfLosses } from '../../losses.js';
import { emptyTrack, notesOf } from '../../make.js';
import type { Score, ScoreTrack, Ticks, TimedText } from '../../model.js';
import { Bars } from '../../notation/bars.js';
import { Output } from '../../notation/output.js';
import { type Key, signsOf, tonicOf } from '../../notation/pitch.js';
import { singerOf } from '../../notation/sheet.js';
import { channelsOf, temposOf } from '../../notation/sound.js';
import { inOrder, oddPartOf, toUnits, type Units } from '../../notation/units.js';
import type { Problems } from '../../problems.js';
import { Channel, type Passage } from './write-channel.js';
import { textOf, TICK } from './write-words.js';

const DROPPED: Kind[] = [
  'collection',
  'markers',
  'chord symbols',
  'annotations',
  'release velocities',
  'sysex messages',
];
/** A MIDI file cannot hold a slower tempo. */
const SLOWEST = 4;

export function writeMidica(score: Score, problems: Problems): string {
  const exact = (ticks: Ticks) => toUnits(ticks, score.resolution);
  const units = (ticks: Ticks) => onTick(exact(ticks));
  const bars = new Bars(score, problems);
  // Rests end at bar lines, which must therefore be on ticks too.
  bars.moveLines(onTick);
  const tracks = score.tracks.length > 0 ? score.tracks : [emptyTrack()];
  const numbers = channelsOf(tracks);
  const groups = inOrder(numbers).map((number) => ({
    number,
    members: tracks.filter((_, i) => numbers[i] === number),
  }));
  if (groups.length < tracks.length) problems.warn('tracks that share a channel were joined');

  const out = new Output(problems);
  writeHeader(score, groups, out, problems);
  const globals = globalsOf(score, bars, units, problems);
  const meetings = inOrder(globals.keys());
  const singer = tracks[singerOf(score)];
  const channels = groups.map(({ number, members }) => {
    const channel = new Channel(number, members, { bars, units, meetings, problems });
    const lyrics = members.flatMap((track) =>
      track === singer ? [...track.lyrics, ...score.lyrics] : track.lyrics,
    );
    const passages = channel.passages(score.midi ? lyrics : lyrics.map(asKaraoke));
    return { channel, passages, next: passages.next().value };
  });
  for (const [index, start] of meetings.entries()) {
    out.line();
    for (const line of globals.get(start)!) out.line(line);
    const end = meetings[index + 1] ?? Infinity;
    for (const [i, each] of channels.entries()) {
      const slice: Passage[] = [];
      for (; each.next && each.next.start < end; each.next = each.passages.next().value)
        slice.push(each.next);
      // One channel has to reach the next global command, which brings the others there.
      const isLeader = i === 0 && end < Infinity;
      while (!isLeader && slice.at(-1)?.isIdle) slice.pop();
      writeSlice(slice, bars, out);
    }
  }

  const isOff = (time: Ticks) => units(time) !== exact(time);
  const isRounded = (track: ScoreTrack) =>
    notesOf(track).some(({ time, duration }) => isOff(time) || isOff(time + duration));
  if (channels.some(({ channel }) => channel.hasMoved) || tracks.some(isRounded))
    problems.warn('notes were moved to fit note values, by at most 0.007 of a quarter note');
  warnOfLosses(score, 'MidicaPL', DROPPED, problems);
  return out.text;
}

const onTick = (time: Units): Units => Math.round(time / TICK) * TICK;

/** In karaoke a space ends a word, where notation has a hyphen inside one. */
const asKaraoke = ({ time, text }: TimedText): TimedText => ({
  time,
  text: text.endsWith('-') ? text.slice(0, -1) : text.replace(/(?<=\S)$/, ' '),
});

function writeHeader(
  { metadata }: Score,
  groups: { number: number; members: ScoreTrack[] }[],
  out: Output,
  problems: Problems,
): void {
  const meta = [
    ['title', metadata.title],
    ...(metadata.creators ?? []).map((creator) => ['composer', creator]),
    ['copyright', metadata.copyright],
  ].flatMap(([field, text = '']) => {
    const safe = textOf(text, problems);
    return safe === '' ? [] : [`\t${field!.padEnd(10)} ${safe}`];
  });
  if (meta.length > 0) for (const line of ['META', ...meta, 'END', '']) out.line(line);
  out.line('INSTRUMENTS');
  for (const { number, members } of groups) {
    const { name = '', program, isDrum } = members[0]!;
    const shown = textOf(name, problems) || (isDrum ? 'Drums' : programName(program));
    out.line(`\t${String(number).padEnd(3)}${String(program).padEnd(4)} ${shown}`);
  }
  out.line('END');
}

/** The global commands of each time that has any. There is an entry for 0. */
function globalsOf(score: Score, bars: Bars, units: (ticks: Ticks) => Units, problems: Problems) {
  const globals = new Map<Units, string[]>([[0, []]]);
  const add = (time: Units, text: string) => {
    if (!globals.get(time)?.push(`*  ${text}`)) globals.set(time, [`*  ${text}`]);
  };
  for (const { time, qpm } of temposOf(score)) {
    const whole = Math.max(SLOWEST, Math.round(qpm));
    // A MIDI file's tempo is in whole microseconds, which leaves most whole tempos this far off.
    if (Math.abs(whole - qpm) > qpm * 1e-5) problems.warn('a tempo was rounded to a whole number');
    add(units(time), `tempo  ${whole}`);
  }
  for (const [i, { start, metre, key }] of bars.list.entries()) {
    const { numerator, denominator } = metre;
    const before = bars.list[i - 1];
    if (metre !== before?.metre) {
      if (numerator < 128 && oddPartOf(denominator) === 1)
        add(start, `time   ${numerator}/${denominator}`);
      else problems.warn('a time signature that MIDI cannot hold was left out');
    }
    if (key !== before?.key && score.keySignatures.length > 0)
      add(start, `key    ${keyNameOf(key)}`);
  }
  return globals;
}

/** Any other mode is written as the major key of its signature. */
function keyNameOf({ fifths, mode }: Key): string {
  const isMinor = mode === 'minor' || mode === 'aeolian';
  const { letter, alter } = tonicOf({ fifths, mode: isMinor ? 'minor' : 'major' });
  const name = letter.toLowerCase() + signsOf(alter, '#', 'b');
  return `${name === 'cb' ? 'b' : name}/${isMinor ? 'min' : 'maj'}`;
}

function writeSlice(slice: Passage[], bars: Bars, out: Output): void {
  if (slice.length > 0) out.line();
  let last: number | undefined;
  for (const { start, lines } of slice) {
    const bar = bars.indexAt(start) + (bars.hasPickup ? 0 : 1);
    for (const line of lines) {
      out.line(bar === last ? line : `${line.padEnd(44)} // bar ${bar}`);
      last = bar;
    }
  }
}
