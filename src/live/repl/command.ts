import { GroovelogError, quote } from '../../errors.js';
import type { LiveSession } from '../session.js';

/** What a command works with. */
export interface Desk {
  readonly session: LiveSession;
  /** Ctrl-C aborts it. */
  readonly signal: AbortSignal;
  say(...lines: string[]): void;
  warn(message: string): void;
  /** Evaluates, and prints what that gives. */
  evaluate(code: string, options?: { language?: string; source?: string }): Promise<void>;
}

export interface Command {
  /** The first is the one that the help shows. */
  readonly names: readonly string[];
  /** Upper case for what must be given, in brackets for what may. A command without this takes nothing. */
  readonly takes?: string;
  readonly meaning: string;
  /** What Tab offers for its argument. */
  readonly completes?: 'file' | 'parameter' | 'language';
  run(desk: Desk, argument: string): unknown;
}

export function numberIn(word: string | undefined, what: string): number {
  if (word?.trim() && Number.isFinite(Number(word))) return Number(word);
  const given = word ? `, not ${quote(word)}` : '';
  throw new GroovelogError('invalid_argument', `${what} must be a number${given}`);
}

export const wordsOf = (argument: string): string[] => argument.split(/\s+/).filter(Boolean);
