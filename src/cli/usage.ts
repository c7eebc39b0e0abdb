import type { Command } from 'commander';
import { GroovelogError } from '../errors.js';

/** Runs the library's check of some options, and takes a refusal as wrong usage. */
export function asUsage<T>(command: Command, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (error instanceof GroovelogError) command.error(`error: ${error.message}`);
    throw error;
  }
}

export function standardInput(command: Command): AsyncIterable<Uint8Array> {
  if (process.stdin.isTTY)
    command.error('error: - reads audio from standard input, but nothing is piped to it');
  return process.stdin;
}
