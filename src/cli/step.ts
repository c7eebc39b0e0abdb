import { shortId } from '../projections/commit-id.js';
import { type OutputOptions, report } from './output.js';
import { type AuthorOptions, editing } from './project.js';

export type StepOptions = OutputOptions & AuthorOptions & { timeline?: string };

/** Runs an undo or a redo, and prints where each timeline that moved now stands. */
export function step(direction: 'undo' | 'redo', project: string, options: StepOptions) {
  return editing(project, options, async (editor) => {
    const commits: Record<string, string> = {};
    editor.changes$.subscribe(({ changes }) => {
      for (const { timeline, commit } of changes) commits[timeline] = commit;
    });
    const target = options.timeline === undefined ? editor : editor.timeline(options.timeline);
    const changed = await target[direction]();
    report(options, { changed, commits }, () =>
      changed
        ? Object.entries(commits).map(([name, commit]) => `${name} is now at ${shortId(commit)}`)
        : [`Nothing to ${direction}`],
    );
  });
}
