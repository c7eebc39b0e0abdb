import { existsSync } from 'node:fs';
import type { Editor } from '../../../editor/editor.js';
import { describeTrack, outlineOf, withEngine } from '../../library.js';
import { type OutputOptions, report, warn, withProgress } from '../../output.js';
import { reading } from '../../project.js';

export async function run(
  library: string,
  project: string,
  options: OutputOptions & { title?: string },
): Promise<void> {
  const render = (editor: Editor) => editor.render(options.title, { onWarning: warn });
  // A project that cannot be rendered leaves no new library behind.
  const track = await reading(project, render, existsSync(library) ? library : undefined);
  await withEngine(library, {}, (engine) =>
    withProgress('Reading', (job) => engine.library.push(track, { ...job, onWarning: warn })),
  );
  report(options, outlineOf(track), () => [describeTrack(track)]);
}
