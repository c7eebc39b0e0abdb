// Reads tokens as values: literals, notes, words, lists and sets.
import { quote } from '../../../errors.js';
import { overLimit } from '../over-limit.js';
import { MAX_NESTING, SET_SIZE } from './limits.js';
import { isRestName, pitchOfName, REST } from './note-names.js';
import { ReadError, type Token, Unfinished } from './tokens.js';
import { BitSet, List, type Value, Word } from './values.js';

export const DEFINERS = new Set(['DEFINE', 'LIBRA', 'CONST', 'def']);
export const SEQUENCERS = new Set(['SEQ', 'seq']);
const MARKS = new Set(['[', ']', '{', '}', ';', '.', '==']);

export const isName = (token: Token | undefined): token is Token =>
  token !== undefined && token.value === undefined && !MARKS.has(token.text);

/** What the interpreter knows before the text is read. */
export interface Scope {
  origin?: symbol;
  isDefined(name: string): boolean;
  isBuiltIn(name: string): boolean;
}

export class TermReader {
  /** The names that the text has defined so far. They hide notes. */
  readonly declared = new Set<string>();
  readonly #tokens: Token[];
  readonly #scope: Scope;
  #index = 0;

  constructor(tokens: Token[], scope: Scope) {
    this.#tokens = tokens;
    this.#scope = scope;
  }

  peek(ahead = 0): Token | undefined {
    return this.#tokens[this.#index + ahead];
  }

  /** The caller has seen that there is one. */
  next(): Token {
    return this.#tokens[this.#index++]!;
  }

  /** One value, or two for the words that are written before their operand. */
  term(nesting = 0): Value[] {
    const token = this.next();
    if (token.value !== undefined) return [token.value];
    if (token.text === '[') return [this.#list(token, nesting + 1)];
    if (token.text === '{') return [this.#set(token)];
    if (token.text !== '.' && MARKS.has(token.text))
      throw new ReadError(`unexpected ${quote(token.text)}`, token.offset);

    const word = new Word(token.text, this.#scope.origin, token.offset);
    if (this.#isDefined(token.text)) return [word];
    if (token.text === 'each') return [this.#operandOfEach(token, nesting + 1), word];
    if (token.text === ':virtual') return [this.#portName(), word];
    return [noteOf(token) ?? word];
  }

  #isDefined(name: string): boolean {
    return this.declared.has(name) || this.#scope.isDefined(name);
  }

  #list(opening: Token, nesting: number): List {
    checkNesting(opening, nesting);
    const items: Value[] = [];
    while (!this.#closes(opening, ']')) items.push(...this.term(nesting));
    return List.of(items);
  }

  #set(opening: Token): BitSet {
    let bits = 0n;
    while (!this.#closes(opening, '}')) {
      const { value, offset } = this.next();
      if (typeof value !== 'number' || value < 0 || value >= SET_SIZE)
        throw new ReadError(`a set holds integers from 0 to ${SET_SIZE - 1}`, offset);
      bits |= 1n << BigInt(value);
    }
    return new BitSet(bits);
  }

  #closes(opening: Token, closing: string): boolean {
    const token = this.peek();
    if (!token)
      throw new Unfinished(`this ${opening.text} has no closing ${closing}`, opening.offset);
    if (token.text === closing) this.next();
    return token.text === closing;
  }

  #operandOfEach(each: Token, nesting: number): List {
    checkNesting(each, nesting);
    const token = this.peek();
    if (token?.text === '[') return this.#list(this.next(), nesting);
    if (isName(token) && !token.isFirstOnLine) return List.of(this.term(nesting));
    throw new ReadError('"each" needs a word or a quotation after it', each.offset);
  }

  /** A string, or a word that means nothing else, on the same line. Empty if there is neither. */
  #portName(): string {
    const token = this.peek();
    if (!token || token.isFirstOnLine) return '';
    const { text, value } = token;
    const isFree =
      isName(token) &&
      this.peek(1)?.text !== '==' &&
      !(DEFINERS.has(text) || SEQUENCERS.has(text)) &&
      !(this.#isDefined(text) || this.#scope.isBuiltIn(text) || noteOf(token) !== undefined);
    if (!isFree && typeof value !== 'string') return '';
    this.next();
    return typeof value === 'string' ? value : text;
  }
}

function checkNesting({ offset }: Token, nesting: number): void {
  if (nesting <= MAX_NESTING) return;
  const { message, code } = overLimit(MAX_NESTING, 'lists inside each other');
  throw new ReadError(message, offset, code);
}

function noteOf({ text, offset }: Token): number | undefined {
  if (isRestName(text)) return REST;
  const pitch = pitchOfName(text);
  if (pitch !== undefined && (pitch < 0 || pitch > 127))
    throw new ReadError(`the note ${quote(text)} is outside MIDI's pitches, 0 to 127`, offset);
  return pitch;
}
