// What comes before the music: titles, creators and the list of parts.
import { drumName, programName } from '../../general-midi.js';
import { notesOf } from '../../make.js';
import type { ScoreMetadata } from '../../model.js';
import type { Output } from '../../notation/output.js';
import type { Part } from '../../notation/sheet.js';
import { inOrder } from '../../notation/units.js';
import { element, leaf } from './write-element.js';
import { panOf, volumeOf } from './write-marks.js';

export const partId = (index: number): string => `P${index + 1}`;

/** Each pitch of a drum part is an instrument. */
export const instrumentId = (index: number, drum = 0): string => `${partId(index)}-I${drum + 1}`;

/** A drum part's pitches, and for any other part, or an empty one, a lone undefined. */
export function drumsOf({ track }: Part): (number | undefined)[] {
  const drums = track.isDrum ? inOrder(notesOf(track).map(({ pitch }) => pitch)) : [];
  return drums.length > 0 ? drums : [undefined];
}

export function writeHeader(metadata: ScoreMetadata, parts: Part[], out: Output): void {
  const { title, collection, creators = [], copyright } = metadata;
  const work = collection || title;
  if (work) out.line(`  ${element('work', [leaf('work-title', work)])}`);
  if (collection && title) out.line(`  ${leaf('movement-title', title)}`);
  out.line('  <identification>');
  for (const creator of creators) out.line(`    ${leaf('creator', creator, { type: 'composer' })}`);
  if (copyright) out.line(`    ${leaf('rights', copyright)}`);
  out.line(`    ${element('encoding', [leaf('software', 'groovelog')])}`);
  out.line('  </identification>');
  out.line('  <part-list>');
  for (const [index, part] of parts.entries()) {
    out.line(`    <score-part id="${partId(index)}">`);
    out.line(`      ${leaf('part-name', part.track.name ?? '')}`);
    for (const line of instrumentsOf(part, index)) out.line(`      ${line}`);
    out.line('    </score-part>');
  }
  out.line('  </part-list>');
}

function instrumentsOf(part: Part, index: number): string[] {
  const { track, channel, marks } = part;
  const [volume, pan] = (['volume', 'pan'] as const).map((kind) => {
    const mark = marks.findLast((each) => each.time === 0 && each.kind === kind);
    return mark && 'value' in mark ? mark.value : undefined;
  });
  const drums = drumsOf(part);
  const named = drums.map((drum) => {
    const name = track.isDrum ? (drumName(drum ?? 0) ?? 'Percussion') : programName(track.program)!;
    return element('score-instrument', [leaf('instrument-name', name)], {
      id: instrumentId(index, drum),
    });
  });
  const played = drums.map((drum) =>
    element(
      'midi-instrument',
      [
        leaf('midi-channel', channel + 1),
        leaf('midi-program', track.program + 1),
        drum !== undefined && leaf('midi-unpitched', drum + 1),
        volume !== undefined && volumeOf(volume),
        pan !== undefined && panOf(pan),
      ],
      { id: instrumentId(index, drum) },
    ),
  );
  return [...named, ...played];
}
