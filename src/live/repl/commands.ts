// The commands that all languages share, and how a line is told to be one.
import { GroovelogError, quote } from '../../errors.js';
import type { Language } from '../language.js';
import { findLanguage, languageNamed, listLanguages } from '../registry.js';
import type { Command, Desk } from './command.js';
import { HISTORY_COMMANDS } from './history-commands.js';
import { PARAMETER_COMMANDS } from './parameter-commands.js';
import { SOUND_COMMANDS } from './sound-commands.js';

/** The REPL itself acts on these two. */
export const QUIT: Command = { names: ['quit', 'q', 'exit'], meaning: 'leave at once', run() {} };
export const WAIT: Command = {
  names: ['wait'],
  meaning: 'wait until all has been heard, and a loop for a bar',
  run() {},
};

const LANGUAGE: Command = {
  names: ['lang', 'langs'],
  takes: '[NAME]',
  meaning: 'list the languages, or switch to one; :NAME does too',
  completes: 'language',
  run(desk, name) {
    if (name) desk.session.language = name;
    else
      desk.say(
        listLanguages()
          .map((each) => each.name)
          .join(', '),
      );
  },
};

const HELP: Command = {
  names: ['help', 'h', '?'],
  meaning: 'show this',
  run(desk) {
    const own = Object.entries(languageNamed(desk.session.language).commands ?? {});
    const shared = COMMANDS.map(
      ({ names, takes, meaning }) => [[names[0], takes ?? []].flat().join(' '), meaning] as const,
    );
    const rows = [...shared, ...own.filter(([usage]) => !commandNamed(usage.split(' ')[0]!))];
    desk.say(...rows.map(([usage, meaning]) => `:${usage.padEnd(22)}  ${meaning}`));
  },
};

export const COMMANDS = [
  HELP,
  LANGUAGE,
  ...SOUND_COMMANDS,
  ...HISTORY_COMMANDS,
  ...PARAMETER_COMMANDS,
  WAIT,
  QUIT,
];

const commandNamed = (name: string) => COMMANDS.find(({ names }) => names.includes(name));

export const ownCommands = ({ commands = {} }: Language): string[] =>
  Object.keys(commands).map((usage) => usage.split(' ')[0]!);

export interface Order {
  command: Command;
  argument: string;
}

/** A comment in any of the languages may follow a command. */
const COMMENT = /(^|\s)[\\%;#](\s.*)?$/;

/** Undefined for a line that is the language's to read. */
export function orderIn(line: string, language: Language): Order | undefined {
  const [, name, rest = ''] = /^\s*:([a-z?][\w-]*)(?:\s+(.*))?$/is.exec(line) ?? [];
  if (name === undefined) return undefined;
  const argument = rest.replace(COMMENT, '').trim();
  const command = commandNamed(name);
  if (command) return { command, argument };
  if (ownCommands(language).includes(name)) return undefined;
  if (findLanguage(name) && argument === '') return { command: LANGUAGE, argument: name };
  const owner = listLanguages().find((each) => ownCommands(each).includes(name));
  const hint = owner
    ? `it belongs to ${owner.name}, which :${owner.name} switches to`
    : ':help lists them';
  const run = () => {
    throw new GroovelogError('not_found', `there is no command ${quote(`:${name}`)} here; ${hint}`);
  };
  return { command: { names: [name], takes: '[ANY]', meaning: '', run }, argument };
}

/** A command with no colon, which the line is only if the language has no word of that name. */
export function bareOrderIn(line: string): (Order & { name: string }) | undefined {
  const [, name = '', argument = ''] = /^\s*([a-z?]+)(?:\s+([^=\s].*?))?\s*$/.exec(line) ?? [];
  const command = commandNamed(name);
  return command && (command.takes || argument === '') ? { command, argument, name } : undefined;
}

export async function obey({ command, argument }: Order, desk: Desk): Promise<void> {
  const { names, takes } = command;
  if (takes ? argument === '' && !takes.startsWith('[') : argument !== '')
    throw new GroovelogError('invalid_argument', `:${names[0]} takes ${takes ?? 'nothing'}`);
  await command.run(desk, argument);
}
