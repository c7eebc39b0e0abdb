import type { MergeOptions } from '../../editor/versioned.js';
import { shortId } from '../../projections/commit-id.js';
import { counted, report, warn } from '../output.js';
import { editingTimeline, type TimelineOptions } from '../project.js';

const SIDES = ['base', 'ours', 'theirs'] as const;

export function run(
  project: string,
  target: string,
  options: TimelineOptions & MergeOptions,
): Promise<void> {
  const { prefer, message } = options;
  return editingTimeline(project, options, async (timeline) => {
    const result = await timeline.merge(target, { prefer, message });
    const { merged, commit, conflicts } = result;
    const count = counted(conflicts.length, 'conflict');
    if (merged || conflicts.length === 0) {
      const settled = conflicts.length > 0 ? `, with ${count} settled as ${prefer}` : '';
      return report(options, result, () => [
        merged ? `Merged as ${shortId(commit)}${settled}` : 'Already merged',
      ]);
    }
    report(options, result, () =>
      conflicts.flatMap((conflict) => [
        'conflict',
        ...SIDES.map((side) => `  ${side.padEnd(8)}${JSON.stringify(conflict[side]) ?? 'none'}`),
      ]),
    );
    warn(
      `${count}, so nothing was merged; say which side wins with --prefer ours or --prefer theirs`,
    );
    process.exitCode = 1;
  });
}
