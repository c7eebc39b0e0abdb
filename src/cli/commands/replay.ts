import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { firstValueFrom } from 'rxjs';
import type { Editor } from '../../editor/editor.js';
import { errnoOf } from '../../files/file-error.js';
import { reading } from '../project.js';

interface Options {
  from?: number;
  to?: number;
  follow?: boolean;
}

const CHUNK_LENGTH = 65_536;

export function run(project: string, options: Options): Promise<void> {
  return reading(project, (editor) =>
    pipeline(Readable.from(chunks(editor, options)), process.stdout, { end: false }).catch(
      (error: unknown) => {
        if (errnoOf(error) !== 'EPIPE') throw error;
      },
    ),
  );
}

async function* chunks(editor: Editor, { from = 1, to, follow }: Options): AsyncGenerator<string> {
  for (;;) {
    let chunk = '';
    for (const event of editor.events({ from, to })) {
      chunk += `${JSON.stringify(event)}\n`;
      from = event.sequence + 1;
      if (chunk.length >= CHUNK_LENGTH) break;
    }
    if (chunk !== '') yield chunk;
    else if (!follow || from > (to ?? Infinity)) return;
    // If the log can no longer be followed, the stream ends, and the next read says why.
    else await firstValueFrom(editor.changes$, { defaultValue: undefined });
  }
}
