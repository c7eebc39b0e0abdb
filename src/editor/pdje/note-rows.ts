import * as v from 'valibot';
import { noteRows } from '../../events/row-schemas.js';
import type { NoteRow } from '../../events/rows.js';
import { integer, parse } from '../../validate.js';
import { ARGUMENTS, END, endOf, START, startOf, toEnd, toStart, type Warn } from './layout.js';

const count = v.optional(integer(0), 0);
const ROW = v.object(
  {
    note_type: v.string('text'),
    note_detail: count,
    rail_id: count,
    ...ARGUMENTS,
    ...START,
    ...END,
  },
  'an object',
);

export function noteRowFromPdje(input: unknown): NoteRow {
  const row = parse(ROW, input, 'the row');
  const args = [row.first, row.second, row.third];
  while (args.at(-1) === '') args.pop();
  return noteRows.parse({
    type: row.note_type,
    at: startOf(row),
    rail: row.rail_id,
    until: endOf(row),
    detail: row.note_detail || undefined,
    args: args.length > 0 ? args : undefined,
  });
}

/** Undefined for a row that PDJE cannot hold at all. */
export function noteRowToPdje(row: NoteRow, warn: Warn): object | undefined {
  if (row.rail < 0) {
    warn('PDJE has no rails below 0, so the note was left out');
    return undefined;
  }
  if ((row.pitch ?? row.velocity) !== undefined)
    warn('PDJE has no pitch or velocity, so they were left out');
  const [first = '', second = '', third = ''] = row.args ?? [];
  return {
    note_type: row.type,
    note_detail: row.detail ?? 0,
    first,
    second,
    third,
    ...toStart(row.at, warn),
    ...toEnd(row.until, warn),
    rail_id: row.rail,
  };
}
