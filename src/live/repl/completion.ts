import { readdir } from 'node:fs/promises';
import { languageNamed, listLanguages } from '../registry.js';
import type { LiveSession } from '../session.js';
import { COMMANDS, orderIn, ownCommands } from './commands.js';
import { pathIn } from './sound-commands.js';

/** What the end of a line could become, and that end. */
export async function complete(session: LiveSession, line: string): Promise<[string[], string]> {
  const [candidates, start] = await candidatesFor(session, line).catch(() => [[], ''] as const);
  return [[...new Set(candidates.filter((each) => each.startsWith(start)))].sort(), start];
}

async function candidatesFor(
  session: LiveSession,
  line: string,
): Promise<readonly [string[], string]> {
  const language = languageNamed(session.language);
  const languages = listLanguages().map(({ name }) => name);
  if (/^\s*:[\w-]*$/.test(line)) {
    const names = [
      ...COMMANDS.map(({ names }) => names[0]!),
      ...ownCommands(language),
      ...languages,
    ];
    return [names.map((name) => `:${name}`), line.trim()];
  }
  const order = orderIn(line, language);
  switch (order?.command.completes) {
    case 'file': {
      const folder = order.argument.replace(/[^/]*$/, '');
      const entries = await readdir(pathIn(folder || '.'), { withFileTypes: true });
      return [
        entries.map((entry) => `${folder}${entry.name}${entry.isDirectory() ? '/' : ''}`),
        order.argument,
      ];
    }
    case 'parameter':
      return [session.parameters.list().map(({ name }) => name), order.argument];
    case 'language':
      return [languages, order.argument];
    default: {
      const start = /[^\s()[\]{},'"]*$/.exec(line.slice(-200))![0];
      return [order || start === '' ? [] : ((await session.inspect('words')) as string[]), start];
    }
  }
}
