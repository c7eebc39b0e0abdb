// Reads one clause or query with Tau's parser.
import { quote } from '../../../errors.js';
import type { Source } from '../../../score/source.js';
import { MAX_CLAUSE_LENGTH, MAX_NESTING } from './limits.js';
import { endOf, isOpenQuote, type Sentence } from './statements.js';
import { type Compound, createSession, type Term, type Variable } from './tau.js';
import {
  compound,
  isA,
  isNumeral,
  isVariable,
  itemsOf,
  list,
  numeral,
  show,
  unchain,
  valueOf,
  variable,
} from './terms.js';

export interface Parsed {
  /** Its variables are numbered in order, so two spellings of one clause give equal terms. */
  term: Term;
  /** By their names in the text. */
  variables: Map<string, Variable>;
  /** On one line, with no comments and with a full stop. */
  text: string;
  at: number;
}

/** Tau's parser backtracks, which takes exponential time on some faults. Valid text needs about 15. */
const PARSER_CALLS_PER_CHARACTER = 100;

export function parseSentence({ tokens, at }: Sentence, source: Source): Parsed {
  if (!tokens[0]) throw source.error('a full stop has no clause before it', at);
  if (endOf(tokens.at(-1)!) - at > MAX_CLAUSE_LENGTH) {
    const cause = `the clause is over the limit of ${MAX_CLAUSE_LENGTH} characters`;
    throw source.error(cause, at, 'out_of_range');
  }
  // On one line with every token in its place, Tau's column is an offset.
  let line = '';
  let text = '';
  for (const token of tokens) {
    if (token.text.startsWith('/*')) throw source.error('the comment is not closed', token.at);
    if (isOpenQuote(token)) throw source.error('the quote is not closed', token.at);
    const gap = ' '.repeat(token.at - at - line.length);
    line += gap + token.text;
    text += gap.slice(0, 1) + token.text;
  }
  const variables = new Map<string, Variable>();
  const term = normalize(read(`${line} .`, source, at), variables, source, at);
  return { term, variables, text: `${text}.`, at };
}

const tooDeep = (source: Source, at: number) =>
  source.error(`the clause is over the limit of ${MAX_NESTING} levels`, at, 'out_of_range');

function read(line: string, source: Source, at: number): Term {
  const { thread } = createSession();
  const nextPriority = thread.__get_next_priority.bind(thread);
  let calls = line.length * PARSER_CALLS_PER_CHARACTER;
  thread.__get_next_priority = (priority) => {
    if (--calls < 0) throw source.error('syntax error: too many operators in a row', at);
    return nextPriority(priority);
  };
  const terms: Term[] = [];
  try {
    thread.query(line, {
      success: (term) => terms.push(term),
      error(thrown) {
        const [kind, details] = (thrown.args[0] as Compound).args as [Compound, Compound];
        const column = itemsOf(details).find((each) => isA(each, 'column/1'));
        const offset = Math.min(column ? valueOf(column.args[0]) : 0, line.length - 2);
        throw source.error(`syntax error: ${causeOf(kind.args[0] as Compound)}`, at + offset);
      },
    });
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(source, at) : error;
  }
  if (terms.length !== 1)
    throw source.error('syntax error: a full stop needs a space after it', at);
  return terms[0]!;
}

function causeOf({ id }: Compound): string {
  if (id === 'unfounded token') return 'the clause ends too soon';
  return id.replaceAll('_', ' ').replace(/(?<=^| )[.,|)\]}](?= )/g, '"$&"');
}

function normalize(whole: Term, variables: Map<string, Variable>, source: Source, at: number) {
  let count = 0;
  const visit = (term: Term, depth: number): Term => {
    if (depth > MAX_NESTING) throw tooDeep(source, at);
    if (isNumeral(term)) {
      if (!Number.isFinite(term.value)) throw source.error('a number is too large', at);
      return numeral(term.value);
    }
    if (isVariable(term)) {
      const known = variables.get(term.id) ?? variable(`_G${count++}`);
      if (term.id !== '_') variables.set(term.id, known);
      return known;
    }
    const inner = (each: Term) => visit(each, depth + 1);
    const [items, tail] = unchain(term, './2');
    if (items.length > 0) return list(items.map(inner), inner(tail));
    const { id, args } = term as Compound;
    // The engine's own goals have such names, and no predicate can make a new atom.
    if (id.startsWith('$'))
      throw source.error(`the name ${quote(show(compound(id)))} is reserved`, at);
    return compound(id, ...args.map(inner));
  };
  return visit(whole, 0);
}
