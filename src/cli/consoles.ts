// The REPL's input and output: a terminal with editing, history and completion, or a pipe.
import { clearLine, cursorTo } from 'node:readline';
import { createInterface } from 'node:readline/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { readLines } from '../files/text.js';
import { LineQueue } from '../live/repl/line-queue.js';
import type { Console } from '../live/repl/repl.js';
import { HISTORY_LINES, HistoryFile } from './history-file.js';
import { complain, print, printText, warn } from './output.js';

/** A pipe is read no further ahead than this. */
const MAX_QUEUED_LINES = 10_000;

export interface OpenConsole extends Console {
  /** Forgets what has been typed and not taken. False if there was nothing. */
  discard(): boolean;
  close(): void;
}

export function pipeConsole(onFailure: (error: unknown) => void): OpenConsole {
  const queue = new LineQueue();
  let isClosed = false;
  async function fill() {
    for await (const line of readLines('-', { onWarning: warn })) {
      queue.push(line);
      while (queue.size > MAX_QUEUED_LINES && !isClosed) await sleep(20);
    }
  }
  void fill()
    .catch((error: unknown) => isClosed || onFailure(error))
    .finally(() => queue.end());
  return {
    read: () => queue.read(),
    get hasLine() {
      return queue.size > 0;
    },
    print: printText,
    complain,
    discard: () => false,
    close() {
      isClosed = true;
      queue.clear();
      queue.end();
      process.stdin.destroy();
    },
  };
}

export function terminalConsole(
  completer: (line: string) => Promise<[string[], string]>,
  onInterrupt: () => void,
): OpenConsole {
  const queue = new LineQueue();
  const history = new HistoryFile();
  const { stdin: input, stdout: output } = process;
  const editor = createInterface({
    input,
    output,
    completer,
    history: history.read(),
    historySize: HISTORY_LINES,
  });
  let isPrompting = false;
  let isClosed = false;
  editor
    .on('line', (line) => {
      isPrompting = false;
      editor.setPrompt('');
      history.add(line);
      queue.push(line);
    })
    .on('SIGINT', onInterrupt)
    .on('close', () => {
      if (isPrompting) print('\n');
      [isPrompting, isClosed] = [false, true];
      queue.end();
    });
  /** What comes unasked goes above the line that is being typed. */
  const above = (write: (text: string) => void) => (text: string) => {
    if (isPrompting) {
      cursorTo(output, 0);
      clearLine(output, 0);
    }
    write(text);
    if (isPrompting) editor.prompt(true);
  };
  return {
    read(prompt) {
      if (queue.size === 0 && !isClosed) {
        isPrompting = true;
        editor.setPrompt(prompt);
        editor.prompt(true);
      }
      return queue.read();
    },
    get hasLine() {
      return queue.size > 0;
    },
    print: above(printText),
    complain: above(complain),
    discard() {
      const hadText = editor.line !== '' || queue.size > 0;
      queue.clear();
      editor.write(null, { ctrl: true, name: 'e' });
      editor.write(null, { ctrl: true, name: 'u' });
      // An empty line has the REPL show its prompt again, which may now be another.
      if (isPrompting) editor.write('\n');
      return hadText;
    },
    close: () => editor.close(),
  };
}
