import { shortId } from '../../projections/commit-id.js';
import { report } from '../output.js';
import { editingTimeline, type TimelineOptions } from '../project.js';

export function run(project: string, target: string, options: TimelineOptions): Promise<void> {
  return editingTimeline(project, options, async (timeline) => {
    const changed = await timeline.go(target);
    const commit = timeline.head;
    report(options, { changed, commit }, () => [
      `${timeline.name} is ${changed ? 'now' : 'already'} at ${shortId(commit)}`,
    ]);
  });
}
