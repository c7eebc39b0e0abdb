import { type OutputOptions, report } from '../output.js';
import { using } from '../project.js';

export function run(project: string, options: OutputOptions): Promise<void> {
  return using(project, {}, ({ path, sequence }) =>
    report(options, { path, sequence }, () => [
      sequence === 0 ? `Empty project in ${path}` : `${path} is already a project; nothing changed`,
    ]),
  );
}
