import type { SqliteFile } from '../sqlite.js';
import type { Page } from './entries.js';
import { fold } from './search-text.js';

export interface Search extends Page {
  table: 'music' | 'tracks';
  /** For FTS5. */
  match?: string;
  /** Entries with just this title come first. */
  title?: string;
  bpm?: readonly [min: number, max: number];
}

/** Each order is that of an index, so that a page costs the same however many entries match. */
export function search<Row>(
  file: SqliteFile,
  { table, match, title = '', bpm, limit, offset = 0 }: Search,
): Row[] {
  const words = `${table}_words`;
  const tempo = bpm ? 'AND bpm BETWEEN @min AND @max' : '';
  const values = { match, folded: fold(title), min: bpm?.[0], max: bpm?.[1] };
  const all = (sql: string, limit: number, offset: number) =>
    file.sql<Row>(`${sql} LIMIT @limit OFFSET @offset`).all({ ...values, limit, offset });
  if (!match) {
    return all(
      `SELECT * FROM ${table} WHERE 1 ${tempo} ORDER BY ${bpm ? 'bpm, id' : 'folded, id'}`,
      limit ?? -1,
      offset,
    );
  }

  const end = offset + (limit ?? Infinity);
  const exact = all(
    `SELECT t.* FROM ${table} t INDEXED BY ${table}_by_folded CROSS JOIN ${words} ON ${words}.rowid = t.id
     WHERE folded = @folded AND ${words} MATCH @match ${tempo} ORDER BY t.id`,
    limit === undefined ? -1 : end,
    0,
  );
  const page = exact.slice(offset, end);
  return page.concat(
    all(
      `SELECT t.* FROM ${words} CROSS JOIN ${table} t ON t.id = ${words}.rowid
       WHERE ${words} MATCH @match AND folded != @folded ${tempo} ORDER BY ${words}.rowid`,
      limit === undefined ? -1 : limit - page.length,
      Math.max(0, offset - exact.length),
    ),
  );
}
