// The languages that this thread knows. A worker has a registry of its own, which the same modules fill.
import { extname } from 'node:path';
import * as v from 'valibot';
import { GroovelogError, quote } from '../errors.js';
import { SCORE_FORMATS, type ScoreFormat } from '../score/formats/names.js';
import { callback, flag, list, matching, parse, text } from '../validate.js';
import type { Language } from './language.js';

const name = matching('lower-case letters, digits and hyphens', /^[a-z][a-z\d-]{0,63}$/);
const LANGUAGE = v.object(
  {
    name,
    module: matching("a module's `import.meta.url`", /^(file|data):/),
    aliases: v.optional(list(name, 0, 64)),
    extensions: v.optional(list(matching('an extension such as .joy', /^\.[\w-]+$/), 0, 64)),
    isSandboxed: v.optional(flag),
    commands: v.optional(v.record(v.string(), text(0, 1000), 'an object')),
    isComplete: v.optional(callback()),
    create: callback(),
  },
  'an object',
);

const languages: Language[] = [];
const namesOf = ({ name, aliases = [] }: Language) => [name, ...aliases];

/** Adds a language to every session of this program. Call it at the top level of the language's own module. */
export function registerLanguage(language: Language): void {
  parse(LANGUAGE, language, 'the language');
  const taken = namesOf(language).find(findLanguage);
  if (taken !== undefined)
    throw new GroovelogError('invalid_argument', `there is a language ${quote(taken)} already`);
  languages.push(language);
}

/** The languages that are registered, in that order. */
export function listLanguages(): Language[] {
  return [...languages];
}

export function findLanguage(name: string): Language | undefined {
  return languages.find((each) => namesOf(each).includes(name.toLowerCase()));
}

export function languageNamed(name: string): Language {
  const found = findLanguage(name);
  if (found) return found;
  const known = languages.map((each) => each.name).join(', ');
  throw new GroovelogError('not_found', `there is no language ${quote(name)}; use ${known}`);
}

export function languageOfPath(path: string): Language | undefined {
  const extension = extname(path).toLowerCase();
  return languages.find((each) => each.extensions?.some((own) => own.toLowerCase() === extension));
}

/** The language that a file is in, unless it is to be read as a score. Alda is both, and its reader keeps more. */
export function codeLanguageOf(path: string, format?: string): string | undefined {
  const language = format === undefined ? languageOfPath(path) : findLanguage(format);
  return SCORE_FORMATS.includes(language?.name as ScoreFormat) ? undefined : language?.name;
}
