import type { Command } from 'commander';
import { GroovelogError, quote } from '../../errors.js';
import { shortId } from '../../projections/commit-id.js';
import { report } from '../output.js';
import { editingTimeline, reading, type TimelineOptions } from '../project.js';

export async function run(
  project: string,
  name: string | undefined,
  target: string | undefined,
  options: TimelineOptions & { delete?: boolean },
  command: Command,
): Promise<void> {
  if (options.delete && (name === undefined || target !== undefined))
    command.error('error: --delete takes one name');
  if (name === undefined) {
    const { tags } = await reading(project, (editor) =>
      editor.timeline(options.timeline).log({ limit: 0 }),
    );
    return report(options, tags, () =>
      Object.entries(tags).map(([tag, id]) => `${shortId(id)}  ${tag}`),
    );
  }
  return editingTimeline(project, options, async (timeline) => {
    if (!options.delete) {
      const { commit } = await timeline.tag(name, target);
      report(options, { name, commit }, () => [`Tagged ${shortId(commit)} as ${quote(name)}`]);
    } else if (await timeline.untag(name)) {
      report(options, { name, commit: null }, () => [`Removed tag ${quote(name)}`]);
    } else {
      throw new GroovelogError('not_found', `${quote(timeline.name)} has no tag ${quote(name)}`);
    }
  });
}
