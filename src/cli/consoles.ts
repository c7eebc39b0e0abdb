// The REPL's input and output: a terminal with editing, history and completion, or a pipe.
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { clearLine, cursorTo } from 'node:readline';
import { createInterface } from 'node:readline/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../errors.js';
import { readLines } from '../files/text.js';
import { LineQueue } from '../live/repl/line-queue.js';
import type { Console } from '../live/repl/repl.js';
import { complain, print, printText, warn } from './output.js';

const HISTORY_LINES = 1000;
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

/** Lines are appended as they are typed, so that several terminals and a crash lose none. */
class HistoryFile {
  #path =
    process.env['GROOVELOG_HISTORY'] ??
    join(
      process.env['XDG_STATE_HOME'] || join(homedir(), '.local', 'state'),
      'groovelog',
      'history',
    );

  /** Newest first. */
  read(): string[] {
    let lines: string[] = [];
    this.#attempt(() => {
      mkdirSync(dirname(this.#path), { recursive: true });
      appendFileSync(this.#path, '', { mode: 0o600 });
      lines = readFileSync(this.#path, 'utf8').split(/\r?\n/).filter(Boolean);
      if (lines.length > 2 * HISTORY_LINES)
        writeFileSync(this.#path, `${lines.slice(-HISTORY_LINES).join('\n')}\n`);
    });
    return lines.slice(-HISTORY_LINES).reverse();
  }

  add(line: string): void {
    if (line.trim() !== '') this.#attempt(() => appendFileSync(this.#path, `${line}\n`));
  }

  #attempt(work: () => void): void {
    try {
      if (this.#path !== '') work();
    } catch (error) {
      warn(`the history will not be kept: ${reasonOf(error)}`);
      this.#path = '';
    }
  }
}
