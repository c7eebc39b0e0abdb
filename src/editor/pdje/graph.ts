import type { TimelineLog } from '../../projections/commits.js';

/** A history as PDJE's `GetLogWithJSONGraph` gives it. It has no merges: `BACK` is the first parent. */
export function pdjeGraph({ lines, commits }: TimelineLog): object {
  const stamp = (time: number) => new Date(time).toISOString();
  const tips = new Set(lines);
  return {
    LINE: commits
      .filter(({ id }) => tips.has(id))
      .map(({ id, time }) => ({ OID: id, TIME_STAMP: stamp(time) })),
    LOGS: commits.map(({ id, parents, author, time }) => ({
      OID: id,
      BACK: parents[0] ?? '',
      AUTHOR: author.name,
      EMAIL: author.email,
      TIME_STAMP: stamp(time),
    })),
  };
}
