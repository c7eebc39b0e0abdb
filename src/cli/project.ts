// A command that reads or changes a project never creates one. One that only reads takes no lock.
import { Editor, type EditorOptions } from '../editor/editor.js';

export interface AuthorOptions {
  author?: string;
}

export function reading<T>(path: string, work: (editor: Editor) => T | Promise<T>): Promise<T> {
  return using(path, { readOnly: true }, work);
}

export function editing<T>(
  path: string,
  options: AuthorOptions,
  work: (editor: Editor) => Promise<T>,
): Promise<T> {
  const [, name, email] = /^([^<]*)(?:<(.*)>\s*)?$/s.exec(options.author ?? '') ?? [];
  const author = options.author ? { name: name?.trim() ?? options.author, email } : undefined;
  return using(path, { author, createIfMissing: false }, work);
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
