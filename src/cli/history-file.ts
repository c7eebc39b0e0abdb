import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { reasonOf } from '../errors.js';
import { warn } from './output.js';

export const HISTORY_LINES = 1000;

/** Lines are appended as they are typed, so that several terminals and a crash lose none. */
export class HistoryFile {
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
