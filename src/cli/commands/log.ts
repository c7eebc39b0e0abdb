import { type OutputOptions, report } from '../output.js';
import { reading } from '../project.js';
import { shortId } from '../../projections/commit-id.js';

export function run(
  project: string,
  options: OutputOptions & { timeline: string; limit?: number },
) {
  return reading(project, (editor) => {
    const log = editor.timeline(options.timeline).log({ limit: options.limit });
    report(options, log, () =>
      log.commits.map(({ id, time, author, message, parents }) => {
        const mark = id === log.head ? '*' : ' ';
        const who =
          parents.length === 0 ? [] : [new Date(time).toISOString().slice(0, 19), author.name];
        return [`${mark} ${shortId(id)}`, ...who, message].join('  ');
      }),
    );
  });
}
