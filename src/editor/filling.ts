import { existsSync } from 'node:fs';
import { EditorActor } from '../actors/editor-actor.js';
import type { Author } from '../events/events.js';
import { fileError } from '../files/file-error.js';
import { isProject } from '../events/project-folder.js';
import { restPool } from '../jobs/pool.js';

/** Runs `fill` on a project, which is made if need be. One made for a `fill` that fails goes again. */
export async function filling<T>(
  path: string,
  author: Author,
  fill: (actor: EditorActor) => Promise<T>,
): Promise<T> {
  const keepFolder = existsSync(path);
  const isNew = !(await isProject(path).catch((error: unknown) => {
    throw fileError(error, 'open project', path);
  }));
  const actor = await EditorActor.open(path, { author, readOnly: false, createIfMissing: true });
  const isEmpty = actor.state.sequence === 0;
  try {
    return await fill(actor);
  } catch (error) {
    if (isNew && isEmpty) await actor.destroy({ keepFolder });
    throw error;
  } finally {
    await actor.close().finally(restPool);
  }
}
