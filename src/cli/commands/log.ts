import { pdjeGraph } from '../../editor/pdje/graph.js';
import { shortId } from '../../projections/commit-id.js';
import type { Commit, TimelineLog } from '../../projections/commits.js';
import { drawGraph } from '../graph.js';
import { type OutputOptions, report } from '../output.js';
import { reading } from '../project.js';

interface Options extends OutputOptions {
  timeline: string;
  limit?: number;
  format: 'graph' | 'pdje';
}

export async function run(project: string, options: Options): Promise<void> {
  const log = await reading(project, (editor) =>
    editor.timeline(options.timeline).log({ limit: options.limit }),
  );
  if (options.format === 'pdje') report({ json: true }, pdjeGraph(log), () => []);
  else report(options, log, () => drawGraph(log.commits, log.head, labeller(log)));
}

function labeller({ head, tags }: TimelineLog): (commit: Commit) => string {
  const names = new Map([[head, 'head']]);
  for (const [tag, id] of Object.entries(tags))
    names.set(id, names.has(id) ? `${names.get(id)}, tag: ${tag}` : `tag: ${tag}`);
  return ({ id, time, author, message, parents }) => {
    const when = parents.length > 0 && `${new Date(time).toISOString().slice(0, 19)}Z`;
    const marks = names.has(id) && `(${names.get(id)})`;
    return [shortId(id), when, author.name, marks, message.split(/\r?\n/, 1)[0]]
      .filter(Boolean)
      .join('  ');
  };
}
