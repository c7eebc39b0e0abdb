// Tells each open page of the project's state, in server-sent events, at a rate that a page can follow.
import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { basename } from 'node:path';
import type { Editor } from '../index.js';
import type { Chronicle } from './chronicle.js';
import type { Access, Status } from './page/protocol.js';

const INTERVAL_MS = 50;

export class Live {
  readonly #editor: Editor;
  readonly #chronicle: Chronicle;
  readonly #isOwnWriter: () => boolean;
  readonly #server = randomUUID();
  /** Each page, with why it may change nothing whatever other programs do, and what it was last told. */
  readonly #pages = new Map<ServerResponse, { barred?: Access; told?: string }>();
  readonly #timer = setInterval(() => void this.#tell(), INTERVAL_MS);
  #revision = 0;

  constructor(editor: Editor, chronicle: Chronicle, isOwnWriter: () => boolean) {
    this.#editor = editor;
    this.#chronicle = chronicle;
    this.#isOwnWriter = isOwnWriter;
  }

  serve(response: ServerResponse, barred?: Access): Promise<void> {
    response.setHeader('Content-Type', 'text/event-stream').write('retry: 1000\n\n');
    this.#pages.set(response, { barred });
    response.once('close', () => this.#pages.delete(response));
    return this.#tell();
  }

  /** There is more to draw of the same moments. */
  revise(): void {
    this.#revision++;
  }

  close(): void {
    clearInterval(this.#timer);
  }

  async #tell(): Promise<void> {
    if (this.#pages.size === 0) return;
    try {
      const isHeld = !this.#isOwnWriter() && (await this.#editor.hasWriter());
      const timelines = [...this.#chronicle.lineages].map(([name, { sequences }]) => ({
        name,
        commits: sequences.length,
      }));
      const { path, sequence } = this.#editor;
      const shared = {
        server: this.#server,
        name: basename(path),
        sequence,
        revision: this.#revision,
        timelines,
      };
      for (const [response, page] of this.#pages) {
        const status: Status = { ...shared, access: page.barred ?? (isHeld ? 'held' : 'writable') };
        const text = JSON.stringify(status);
        if (text !== page.told && !response.writableNeedDrain)
          response.write(`data: ${(page.told = text)}\n\n`);
      }
    } catch {
      // The project has gone. The pages say that they are cut off, and the viewer ends with the reason.
      for (const response of this.#pages.keys()) response.destroy();
    }
  }
}
