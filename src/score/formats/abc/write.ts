// One tune in ABC 2.1, at concert pitch. Each voice of a track is a `V:`, and `%%score` joins them.
import { type Kind, warnOfLosses } from '../../losses.js';
import type { Score } from '../../model.js';
import type { Bars } from '../../notation/bars.js';
import { Output } from '../../notation/output.js';
import { type Mark, type Part, sheetOf } from '../../notation/sheet.js';
import type { Problems } from '../../problems.js';
import {
  beatOf,
  directiveOf,
  isWritable,
  keyNameOf,
  metreNameOf,
  quoted,
  syllableOf,
  tempoOf,
  textOf,
} from './write-fields.js';
import { barsOf, velocityOf, type Voice, type WrittenBar } from './write-voice.js';

const [BARS_PER_LINE, FULL_LINE] = [4, 100];
/** The most that abc2midi keeps apart. */
const PLAYED_VOICES = 30;
const DROPPED: Kind[] = [
  'other controllers',
  'pitch bends',
  'aftertouch',
  'release velocities',
  'sysex messages',
];

export function writeAbc(score: Score, problems: Problems): string {
  const { bars, parts } = sheetOf(score, problems);
  const out = new Output(problems);
  const { title = '', creators = [], collection, copyright } = score.metadata;
  const { metre, key } = bars.at(0);
  const opening = parts[0]!.marks.findLast(({ kind, time }) => kind === 'tempo' && time === 0);
  for (const line of ['%abc-2.1', 'X:1', `T:${textOf(title)}`]) out.line(line);
  for (const creator of creators) out.line(`C:${textOf(creator)}`);
  if (collection) out.line(`B:${textOf(collection)}`);
  if (copyright) out.line(`%%abc-copyright ${textOf(copyright)}`);
  out.line(`M:${metreNameOf(metre)}`);
  out.line('L:1/8');
  if (opening?.kind === 'tempo') out.line(`Q:${tempoOf(opening.value)}`);
  if (parts.length > 1 || voicesIn(parts[0]!).length > 1) out.line(`%%score ${layoutOf(parts)}`);
  out.line(`K:${keyNameOf(key)}`);

  let id = 0;
  for (const part of parts) {
    for (const [i, { stacks, clef, rank }] of voicesIn(part).entries()) {
      const name = i === 0 && part.track.name ? ` name=${quoted(part.track.name)}` : '';
      // The percussion clef makes some players remap pitches, so drums are told by their channel alone.
      out.line(`V:${++id}${name} clef=${clef === 'percussion' ? 'bass' : clef}`);
      const marks = part.marks.filter(
        (mark) => (i === 0 || mark.kind === 'program' || isSetUp(mark)) && mark !== opening,
      );

      out.line(`%%MIDI channel ${part.channel + 1}`);
      out.line(`%%MIDI program ${part.track.program}`);
      for (const mark of marks.filter(isSetUp)) out.line(`%%MIDI ${directiveOf(mark)}`);
      // abc2midi would otherwise spread a chord.
      if (stacks.some(({ notes }) => notes.length > 1)) out.line('%%MIDI chordattack 0');
      if (stacks[0]) out.line(`%%MIDI ${beatOf(velocityOf(stacks[0]))}`);
      writeVoice(
        { part, stacks, marks: marks.filter((mark) => !isSetUp(mark)), hidesRests: rank > 0 },
        bars,
        out,
      );
      if (
        stacks.some((stack) => stack.notes.some(({ velocity }) => velocity !== velocityOf(stack)))
      )
        problems.warn('the notes of a chord were given the velocity of its highest');
    }
  }
  if (id > PLAYED_VOICES)
    problems.warn(`it has ${id} voices in ABC, and abc2midi plays only ${PLAYED_VOICES}`);
  if (!bars.list.every((bar) => isWritable(bar.metre)))
    problems.warn('a time signature whose beat is no note value was left out');
  warnOfLosses(score, 'ABC', DROPPED, problems);
  return out.text;
}

const isSetUp = (mark: Mark) => mark.time === 0 && directiveOf(mark) !== undefined;

const voicesIn = ({ staves }: Part) =>
  staves.flatMap(({ clef, voices }) => voices.map((stacks, rank) => ({ stacks, clef, rank })));

/** Parentheses put voices on one staff, and braces join a keyboard's two. */
function layoutOf(parts: Part[]): string {
  let id = 0;
  const groups = parts.map(({ staves }) => {
    const each = staves.map(({ voices }) => {
      const ids = voices.map(() => ++id).join(' ');
      return voices.length > 1 ? `(${ids})` : ids;
    });
    return staves.length > 1 ? `{${each.join(' | ')}}` : each[0];
  });
  return groups.join(' ');
}

function writeVoice(voice: Voice, bars: Bars, out: Output): void {
  const isSung = voice.stacks.some((stack) => voice.part.lyrics.has(stack));
  let line: WrittenBar[] = [];
  let [count, width] = [0, 0];
  for (const bar of barsOf(voice, bars)) {
    line.push(bar);
    width += bar.text.length;
    const isLast = ++count === bars.list.length;
    const number = count - (bars.hasPickup ? 1 : 0);
    if (!isLast && width < FULL_LINE && (number === 0 || number % BARS_PER_LINE !== 0)) continue;
    out.line(line.map(({ text }) => text).join(' | ') + (isLast ? ' |]' : ' |'));
    const syllables = line.flatMap((each) => each.syllables);
    // A line with no syllables needs its field too, or the next one would start at its notes.
    const sung = syllables.slice(0, syllables.findLastIndex(Boolean) + 1);
    if (isSung) out.line(`w:${sung.map(syllableOf).join('')}`.trimEnd());
    [line, width] = [[], 0];
  }
}
