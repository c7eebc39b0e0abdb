import { rmSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Editor, type EditorOptions } from '../../editor/editor.js';
import { fileError } from '../../files/file-error.js';

const temporary = new Set<string>();

function sweep(): void {
  for (const folder of temporary) rmSync(folder, { recursive: true, force: true });
}

/** With no path it is a temporary project, so that undo and export are the same with one and without. */
export async function openProject(path: string | undefined, author: EditorOptions['author']) {
  if (path !== undefined) {
    const editor = await Editor.open(path, { author });
    return { editor, close: () => editor.close() };
  }
  const folder = await mkdtemp(join(tmpdir(), 'groovelog-live-')).catch((error: unknown) => {
    throw fileError(error, 'make a folder in', tmpdir());
  });
  if (temporary.size === 0) process.on('exit', sweep);
  temporary.add(folder);
  const remove = async () => {
    await rm(folder, { recursive: true, force: true });
    if (temporary.delete(folder) && temporary.size === 0) process.off('exit', sweep);
  };
  const editor = await Editor.open(folder, { author }).catch(async (error: unknown) => {
    await remove();
    throw error;
  });
  return { editor, close: () => editor.close().finally(remove) };
}
