import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { reasonOf } from '../../../errors.js';
import { MAX_DEPTH } from '../../limits.js';
import type { Score } from '../../model.js';
import type { Source } from '../../source.js';
import { documentOf, scoreOfDocument } from './document.js';

const yaml = () => createRequire(import.meta.url)('yaml') as typeof Yaml;

/** Parsing takes about a hundred times this in memory. */
const MAX_LENGTH = 2 ** 24;
/** An annotation may be as deep as any, and lies within a score, a track and their lists. */
const MAX_NESTING = MAX_DEPTH + 10;
const MAX_ALIASES = 1000;

export function readYaml(source: Source): Score {
  const { text, problems } = source;
  const { Composer, Lexer, Parser } = yaml();
  problems.limit(text.length, MAX_LENGTH, 'characters of YAML');
  // The parser keeps a stack of its own, but the composer recurses.
  const parser = new Parser();
  const tokens: Yaml.CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > MAX_NESTING)
      throw source.error(
        `values nest deeper than the limit of ${MAX_DEPTH}`,
        parser.offset,
        'out_of_range',
      );
  }
  const composer = new Composer({ logLevel: 'silent', uniqueKeys: false, resolveKnownTags: false });
  const [document, second] = composer.compose([...tokens, ...parser.end()], true, text.length);
  const [fault] = document!.errors;
  if (fault) throw source.error(reasonOf(fault), fault.pos[0]);
  if (second) throw source.error('a file holds one score', second.range[0]);
  let value: unknown;
  try {
    value = document!.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    const isLimit = reasonOf(error).includes('Excessive');
    throw problems.error(
      isLimit ? `its aliases expand past the limit of ${MAX_ALIASES}` : reasonOf(error),
      undefined,
      isLimit ? 'out_of_range' : undefined,
    );
  }
  return scoreOfDocument(value, source);
}

export function writeYaml(score: Score): string {
  const { Document, visit } = yaml();
  const document = new Document(documentOf(score), { aliasDuplicateObjects: false });
  visit(document, {
    Map(_, map) {
      map.flow = map.has('time');
      return map.flow ? visit.SKIP : undefined;
    },
  });
  // Quoted as in JSON, any text comes back as it was.
  return document.toString({
    lineWidth: 0,
    defaultStringType: 'QUOTE_DOUBLE',
    defaultKeyType: 'PLAIN',
    doubleQuotedAsJSON: true,
  });
}
