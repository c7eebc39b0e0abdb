// The viewer's server, from listening to closing.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { reasonOf } from '../errors.js';
import { errnoOf } from '../files/file-error.js';
import { type Editor, GroovelogError } from '../index.js';
import { loadAssets } from './assets.js';
import { Site, type SiteOptions } from './site.js';

export interface Viewer {
  /** With the token. */
  readonly url: string;
  readonly port: number;
  /** Rejects, with the reason, if the project can no longer be read. */
  readonly lost: Promise<never>;
  close(): Promise<void>;
}

const HOST = '127.0.0.1';

/** `editor` is read-only, and stays the caller's to close. */
export async function startViewer(
  editor: Editor,
  options: SiteOptions & { port?: number } = {},
): Promise<Viewer> {
  const token = randomBytes(16).toString('hex');
  const site = new Site(editor, await loadAssets(), token, options);
  const server = createServer((request, response) => void site.answer(request, response));
  try {
    await once(server.listen(options.port ?? 0, HOST), 'listening');
  } catch (error) {
    await site.close();
    const why =
      errnoOf(error) === 'EADDRINUSE' ? 'it is in use; choose another, or 0' : reasonOf(error);
    throw new GroovelogError('io_error', `cannot listen on port ${options.port}: ${why}`);
  }
  const { port } = server.address() as AddressInfo;
  let stopFollowing = () => {};
  const lost = new Promise<never>((_, reject) => {
    // An editor that has stopped following throws the reason at any read.
    const complete = () => void editor.stateAt(0).catch(reject);
    const subscription = editor.changes$.subscribe({ complete });
    stopFollowing = () => subscription.unsubscribe();
  });
  lost.catch(() => {});
  return {
    url: `http://${HOST}:${port}/?token=${token}`,
    port,
    lost,
    async close() {
      stopFollowing();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await Promise.all([closed, site.close()]);
    },
  };
}
