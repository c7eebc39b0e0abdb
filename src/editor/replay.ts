// Events out of a project, and into one.
import * as v from 'valibot';
import type { Command, EditorActor } from '../actors/editor-actor.js';
import { GroovelogError, within } from '../errors.js';
import { checksumOf, decodeEvent, encodeEvent, type Slice } from '../events/codec.js';
import { parseEvent } from '../events/event-schema.js';
import type { LogEvent, Sequence } from '../events/events.js';
import { readJsonLines } from '../files/json-values.js';
import { misfit } from '../projections/consistency.js';
import { contentAt, type ProjectContent } from '../projections/state-at.js';
import { describe, fields, filePath, integer, parse } from '../validate.js';
import { IMPORT_OPTIONS, type ImportOptions } from './import-options.js';

/** Selects events by their sequences. Both ends are included. */
export interface EventsOptions {
  from?: Sequence;
  to?: Sequence;
}

/** Events as `editor.events` gives them, or the path of a file of them in JSON Lines. */
export type EventSource = Iterable<unknown> | AsyncIterable<unknown> | string;

const RANGE = fields({ from: v.optional(integer(0), 1), to: v.optional(integer(0)) });

export function eventsOf(actor: EditorActor, options: EventsOptions): IterableIterator<LogEvent> {
  const { from, to = Infinity } = parse(RANGE, options, 'events options');
  const last = Math.min(to, actor.state.sequence);
  return (function* () {
    for (let sequence = Math.max(1, from); sequence <= last; sequence++)
      yield actor.archive.read(sequence);
  })();
}

export async function stateAt(actor: EditorActor, sequence: Sequence): Promise<ProjectContent> {
  parse(integer(0), sequence, 'the sequence');
  await actor.settled();
  const { state } = actor;
  if (sequence > state.sequence) {
    throw new GroovelogError(
      'out_of_range',
      `there is no event ${sequence}; the last is ${state.sequence}`,
    );
  }
  return contentAt(state, sequence, actor.archive);
}

export function importEvents(
  actor: EditorActor,
  source: EventSource,
  options: ImportOptions,
): Promise<number> {
  return actor.submit(async (): Promise<Command<number>> => {
    const { signal, ...text } = parse(IMPORT_OPTIONS, options, 'import options');
    // Held encoded, in a fifth of the memory.
    const pending: { sequence: Sequence; record: Slice; place: string }[] = [];
    for await (const { value, place } of placed(source, text)) {
      signal?.throwIfAborted();
      const event = within(place, () => parseEvent(value));
      pending.push({ sequence: event.sequence, record: encodeEvent(event), place });
    }

    return (state, record) => {
      const known = state.sequence;
      for (const { sequence, place, record: bytes } of pending) {
        const refuse = (why: string) =>
          new GroovelogError(
            'invalid_argument',
            `${place}: event ${sequence} does not fit: ${why}`,
          );
        if (sequence <= known) {
          if (actor.checksum(sequence) === checksumOf(bytes)) continue;
          throw refuse('the project has a different event of that number');
        }
        const event = decodeEvent(sequence, bytes);
        const problem = misfit(state, event);
        if (problem) throw refuse(problem);
        record(event, event);
      }
      return state.sequence - known;
    };
  });
}

async function* placed(source: EventSource, options: ImportOptions) {
  if (typeof source === 'string')
    return yield* readJsonLines(parse(filePath, source, 'the file'), options);
  if (!(Symbol.iterator in Object(source) || Symbol.asyncIterator in Object(source))) {
    throw new GroovelogError(
      'invalid_argument',
      `importEvents takes events or a path, not ${describe(source)}`,
    );
  }
  let count = 0;
  for await (const value of source) yield { value, place: `item ${++count} of the import` };
}
