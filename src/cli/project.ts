// A command that reads or changes a project never creates one; only `init`, `import` and `recover`
// do. One that only reads takes no lock.
import { type AnyTimeline, Editor, type EditorOptions } from '../editor/editor.js';
import type { Library } from '../library/library.js';
import type { OutputOptions } from './output.js';

export interface AuthorOptions {
  author?: string;
}

export interface TimelineOptions extends OutputOptions, AuthorOptions {
  timeline: string;
}

export async function reading<T>(
  path: string,
  work: (editor: Editor, library?: Library) => T | Promise<T>,
  library?: string,
): Promise<T> {
  if (library === undefined) return using(path, { readOnly: true }, work);
  const { withEngine } = await import('./library.js');
  return withEngine(library, { readOnly: true }, async (engine) =>
    work(await engine.openEditor(path, { readOnly: true }), engine.library),
  );
}

export function editing<T>(
  path: string,
  options: AuthorOptions,
  work: (editor: Editor) => Promise<T>,
): Promise<T> {
  return using(path, { author: authorIn(options), createIfMissing: false }, work);
}

export function editingTimeline(
  path: string,
  options: TimelineOptions,
  work: (timeline: AnyTimeline) => Promise<void>,
): Promise<void> {
  return editing(path, options, (editor) => work(editor.timeline(options.timeline)));
}

export function authorIn({ author }: AuthorOptions): EditorOptions['author'] {
  const [, name, email] = /^([^<]*)(?:<(.*)>\s*)?$/s.exec(author ?? '') ?? [];
  return author ? { name: name?.trim() ?? author, email } : undefined;
}

export async function using<T>(
  path: string,
  options: EditorOptions,
  work: (editor: Editor) => T | Promise<T>,
): Promise<T> {
  const editor = await Editor.open(path, options);
  try {
    return await work(editor);
  } finally {
    await editor.close();
  }
}
