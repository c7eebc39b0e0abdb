import { byOrder } from '../../projections/order.js';
import { report } from '../output.js';
import { reading, type TimelineOptions } from '../project.js';

export function run(
  project: string,
  from: string,
  to: string | undefined,
  options: TimelineOptions,
): Promise<void> {
  return reading(project, (editor) => {
    const diff = editor.timeline(options.timeline).diff(from, to);
    report(options, diff, () =>
      [
        ...diff.removed.map((entry) => ({ sign: '-', entry })),
        ...diff.added.map((entry) => ({ sign: '+', entry })),
      ]
        .sort((a, b) => byOrder(a.entry, b.entry))
        .map(({ sign, entry }) => `${sign} ${JSON.stringify(entry)}`),
    );
  });
}
