// Node 20 can abort the whole process as a thread ends. It forgets the thread's isolate before V8 has
// stopped optimizing for it, and an optimizer that then asks for a garbage collection task fails an
// assertion in `NodePlatform::ForIsolate`. So V8 does without those tasks while a thread of ours ends.
import { setFlagsFromString } from 'node:v8';

const IS_AFFECTED = process.versions.node.startsWith('20.');

let running = 0;
let ending = 0;

function beginEnding(): void {
  if (ending++ === 0) setFlagsFromString('--no-incremental-marking-task');
}

/**
 * Call it as a thread starts, since `process.exit` ends threads too. It gives the function to call, once, in
 * place of `terminate`.
 */
export function safeEnd(terminate: () => Promise<unknown>): () => Promise<unknown> {
  if (!IS_AFFECTED) return terminate;
  if (running++ === 0) process.on('exit', beginEnding);
  return async () => {
    beginEnding();
    try {
      await terminate();
    } finally {
      // Left changed, it would also keep new threads from using Node's code cache.
      if (--ending === 0) setFlagsFromString('--incremental-marking-task');
      if (--running === 0) process.off('exit', beginEnding);
    }
  };
}
