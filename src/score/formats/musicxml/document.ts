// The two shapes of a MusicXML document: measures in parts, or parts in measures.
import { quote } from '../../../errors.js';
import { MAX_TRACKS } from '../../limits.js';
import type { ScoreMetadata } from '../../model.js';
import type { Source } from '../../source.js';
import { Grid } from './divisions.js';
import { Header } from './header.js';
import { readInstrument } from './instruments.js';
import { PartReader, type Reading } from './part-reader.js';
import type { WrittenPart } from './written.js';
import { type Element, readXml, type Visitor } from './xml.js';

type Listed = Pick<WrittenPart, 'name' | 'instruments'>;

export interface WrittenScore {
  metadata: ScoreMetadata;
  parts: WrittenPart[];
  grid: Grid;
}

export function readDocument(source: Source): WrittenScore {
  const reading: Reading = { source, grid: new Grid(), count: 0, isUnfolded: false };
  const header = new Header();
  const parts = new Parts(reading);

  const partwise = (part: Element): Visitor => {
    const reader = parts.next(part);
    return { enter: (child) => (child.name === 'measure' ? reader.measure(child) : undefined) };
  };
  let measures = 0;
  const timewise = (measure: Element): Visitor => {
    const index = measures++;
    let position = 0;
    return {
      enter(child) {
        if (child.name !== 'part') return undefined;
        const reader = parts.find(child, position++);
        // A part that was missing from some measures is silent in them.
        while (reader.part.measures.length < index) reader.measure(measure);
        return reader.measure(measure);
      },
    };
  };

  readXml(source, {
    enter(root) {
      const isPartwise = root.name === 'score-partwise';
      if (!isPartwise && root.name !== 'score-timewise') throw notAScore(root, source);
      return {
        enter(child) {
          if (child.name === 'part-list') return { take: (entry) => parts.list(entry) };
          if (child.name !== (isPartwise ? 'part' : 'measure')) return undefined;
          return isPartwise ? partwise(child) : timewise(child);
        },
        take(child) {
          header.take(child);
          reading.isUnfolded ||= child.child('encoding')?.child('software')?.text === 'groovelog';
        },
      };
    },
  });
  return { metadata: header.metadata, parts: parts.written, grid: reading.grid };
}

function notAScore({ name, offset }: Element, source: Source): Error {
  return name === 'opus'
    ? source.error('an opus only links to scores; read each of those', offset, 'unsupported')
    : source.error(`it is not a MusicXML score, since its root is ${quote(name)}`, offset);
}

/** Matches each `<part>` with its entry in the part list. */
class Parts {
  readonly written: WrittenPart[] = [];
  readonly #reading: Reading;
  readonly #ids: string[] = [];
  readonly #listed = new Map<string, Listed>();
  readonly #readers = new Map<string, PartReader>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  list(entry: Element): void {
    if (entry.name !== 'score-part') return;
    const { source } = this.#reading;
    const instruments: Listed['instruments'] = new Map();
    for (const each of entry.all('midi-instrument'))
      instruments.set(each.attributes.id ?? '', readInstrument(each, source));
    const id = entry.attributes.id ?? '';
    source.problems.limit(this.#ids.push(id), MAX_TRACKS, 'parts');
    this.#listed.set(id, { name: entry.child('part-name')?.text || undefined, instruments });
  }

  /** A reader for one more part. One with no id has the entry at its position. */
  next(part: Element, id = part.attributes.id ?? this.#ids[this.written.length]): PartReader {
    const { source } = this.#reading;
    const listed = this.#listed.get(id ?? '');
    this.#listed.delete(id ?? '');
    if (!listed) source.warn('a part has no entry of its own in the part list', part.offset);
    const unlisted = { name: undefined, instruments: new Map() };
    const reader = new PartReader(listed ?? unlisted, this.#reading);
    source.problems.limit(this.written.push(reader.part), MAX_TRACKS, 'parts');
    return reader;
  }

  /** The reader of a part that comes again in each measure. */
  find(part: Element, position: number): PartReader {
    const id = part.attributes.id ?? this.#ids[position] ?? String(position);
    const reader = this.#readers.get(id) ?? this.next(part, id);
    this.#readers.set(id, reader);
    return reader;
  }
}
