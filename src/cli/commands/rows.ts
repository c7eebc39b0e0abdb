import type { RowRange } from '../../projections/row-table.js';
import { type OutputOptions, report } from '../output.js';
import { reading } from '../project.js';

/** The plain form is JSON Lines, so that either form can be given to `add`. */
export function run(project: string, options: OutputOptions & RowRange & { timeline: string }) {
  return reading(project, (editor) => {
    const timeline = editor.timeline(options.timeline);
    if ('entries' in timeline) {
      const entries = timeline.entries();
      const lines = () => entries.map((entry) => JSON.stringify(Object.fromEntries([entry])));
      report(options, Object.fromEntries(entries), lines);
    } else {
      const rows = timeline.rows({ from: options.from, to: options.to });
      report(options, rows, () => rows.map((row) => JSON.stringify(row)));
    }
  });
}
