// The measures of one part.
import type { Note } from '../../model.js';
import { type Bar, type Bars, lengthOf } from '../../notation/bars.js';
import type { Output } from '../../notation/output.js';
import { alterIn, spell } from '../../notation/pitch.js';
import { type Figure, rhythmOf } from '../../notation/rhythm.js';
import type { Part } from '../../notation/sheet.js';
import { gcd, QUARTER } from '../../notation/units.js';
import type { Clef, Stack } from '../../notation/voices.js';
import { element, empty, leaf, tag } from './write-element.js';
import { drumsOf, instrumentId, partId } from './write-header.js';
import { markOf } from './write-marks.js';
import { type Context, notesAt } from './write-notes.js';

const CLEFS: Record<Clef, string> = {
  treble: leaf('sign', 'G') + leaf('line', 2),
  bass: leaf('sign', 'F') + leaf('line', 4),
  percussion: leaf('sign', 'percussion'),
};

export function writePart(part: Part, partIndex: number, bars: Bars, out: Output): void {
  const voices = part.staves.flatMap((staff, staffIndex) =>
    staff.voices.map((stacks, rank) => ({ staffIndex, rank, rhythm: rhythmOf(stacks, bars) })),
  );
  const division = divisionOf(part, bars);
  const instrument = instrumentId(partIndex, drumsOf(part)[0]);
  // The list of parts has the volume and the pan at the start.
  const marks = part.marks.filter(
    ({ time, kind }) => time > 0 || !['volume', 'pan'].includes(kind),
  );
  const openWords = new Set<number>();
  const put = (line: string) => out.line(`      ${line}`);
  let nextMark = 0;
  const putMarks = (from: number, to: number) => {
    for (let mark; (mark = marks[nextMark]) && mark.time < to; nextMark++)
      put(markOf(mark, (mark.time - from) / division, instrument));
  };

  out.line(`  <part id="${partId(partIndex)}">`);
  for (const [index, bar] of bars.list.entries()) {
    const duration = leaf('duration', (bar.end - bar.start) / division);
    const implicit = bar.end - bar.start < lengthOf(bar.metre) && 'yes';
    out.line(`    <${tag('measure', { number: index + (bars.hasPickup ? 0 : 1), implicit })}>`);
    const attributes = attributesOf(part, bar, bars.list[index - 1], division);
    if (attributes) put(attributes);
    const written = voices.map((voice) => ({ ...voice, figures: voice.rhythm.next().value! }));
    const spellings = part.staves.map((_, staff) =>
      spellingsOf(
        written.filter(({ staffIndex }) => staffIndex === staff).flatMap(({ figures }) => figures),
        bar,
        bars,
      ),
    );
    for (const [i, { staffIndex, rank, figures }] of written.entries()) {
      if (rank > 0 && figures.length === 0) continue;
      if (i > 0) put(element('backup', [duration]));
      const staff = part.staves.length > 1 ? staffIndex + 1 : undefined;
      const spelling = spellings[staffIndex]!;
      const context = {
        part,
        partIndex,
        division,
        voice: i + 1,
        staff,
        hidesRests: rank > 0,
        spelling,
        openWords,
      };
      if (figures.length === 0) {
        putMarks(bar.start, bar.end);
        const rest = [empty('rest', { measure: 'yes' }), duration, leaf('voice', i + 1)];
        put(element('note', [...rest, staff !== undefined && leaf('staff', staff)]));
      }
      for (const [at, { start, end }] of figures.entries()) {
        putMarks(start, end);
        for (const note of notesAt(figures, at, context)) put(note);
      }
    }
    if (index === bars.list.length - 1)
      put(element('barline', [leaf('bar-style', 'light-heavy')], { location: 'right' }));
    out.line('    </measure>');
  }
  out.line('  </part>');
}

/** The longest step that measures everything in the part. */
function divisionOf({ staves, marks }: Part, bars: Bars): number {
  let step = QUARTER;
  for (const { end } of bars.list) step = gcd(end, step);
  for (const { time } of marks) step = gcd(time, step);
  for (const stacks of staves.flatMap(({ voices }) => voices)) {
    for (const figures of rhythmOf(stacks, bars))
      for (const { end } of figures) step = gcd(end, step);
  }
  return step;
}

function attributesOf(
  { staves, track }: Part,
  bar: Bar,
  before: Bar | undefined,
  division: number,
) {
  const { key, metre } = bar;
  const isGrand = staves.length > 1;
  const children = [
    !before && leaf('divisions', QUARTER / division),
    key !== before?.key &&
      !track.isDrum &&
      element('key', [leaf('fifths', key.fifths), leaf('mode', key.mode)]),
    metre !== before?.metre &&
      element('time', [leaf('beats', metre.numerator), leaf('beat-type', metre.denominator)]),
    !before && isGrand && leaf('staves', staves.length),
    ...(before ? [] : staves).map(({ clef }, i) =>
      element('clef', [CLEFS[clef]], { number: isGrand && i + 1 }),
    ),
  ];
  return children.some(Boolean) && element('attributes', children);
}

/** An accidental holds for its line or space, in every voice of the staff, until the bar ends. */
function spellingsOf(figures: Figure[], bar: Bar, bars: Bars): Context['spelling'] {
  const spelled = (note: Note, { start }: Stack) =>
    spell(note, start < bar.start ? bars.at(start).key : bar.key);
  const shown = new Set<Note>();
  const alters = new Map<string, number>();
  for (const { start, stack } of figures.toSorted((a, b) => a.start - b.start)) {
    if (stack?.start !== start) continue;
    for (const note of stack.notes) {
      const { letter, alter, octave } = spelled(note, stack);
      if (alter !== (alters.get(letter + octave) ?? alterIn(bar.key, letter))) shown.add(note);
      alters.set(letter + octave, alter);
    }
  }
  return (note, stack) => ({ ...spelled(note, stack), isShown: shown.has(note) });
}
