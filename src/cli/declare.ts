import type { Command } from 'commander';
import type { Load } from './parsers.js';

/** Gives a function that declares a command under `parent`, whose code is loaded only when it runs. */
export function declarer(parent: Command) {
  return (usage: string, description: string, load: Load): Command =>
    parent
      .command(usage)
      .description(description)
      .option('--json', 'print the result as JSON')
      .action(async (...args) => (await load()).run(...(args as never[])));
}
