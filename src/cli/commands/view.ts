import type { Editor } from '../../editor/editor.js';
import type { Library } from '../../library/library.js';
import { startViewer } from '../../view/viewer.js';
import { interruptible, interruption, type OutputOptions, report, warn } from '../output.js';
import { authorIn, type AuthorOptions, reading } from '../project.js';

interface ViewOptions extends OutputOptions, AuthorOptions {
  port: number;
  readOnly?: boolean;
  library?: string;
}

export function run(project: string, options: ViewOptions): Promise<void> {
  const settings = { port: options.port, readOnly: options.readOnly, author: authorIn(options) };
  const serve = (editor: Editor, library?: Library) =>
    interruptible(async (signal) => {
      const viewer = await startViewer(editor, { ...settings, library });
      try {
        report(options, { url: viewer.url, port: viewer.port }, () => [viewer.url]);
        if (process.stderr.isTTY) warn('open that address in a browser; Ctrl-C stops the viewer');
        // Ctrl-C is how a server is meant to end.
        await Promise.race([viewer.lost, interruption(signal).catch(() => {})]);
      } finally {
        await viewer.close();
      }
    });
  return reading(project, serve, options.library);
}
