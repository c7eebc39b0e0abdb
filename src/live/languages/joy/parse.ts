// Reads a text as definitions and the terms between them.
import { quote } from '../../../errors.js';
import { DEFINERS, isName, type Scope, SEQUENCERS, TermReader } from './terms.js';
import { ReadError, type Token, tokenize, Unfinished } from './tokens.js';
import { List, type Value, Word } from './values.js';

export type Statement = { offset: number } & (
  | { type: 'line' }
  | { type: 'term'; value: Value }
  | { type: 'definition'; name: string; body: List }
);

const endsBlock = (token?: Token) => token?.text === '.' || token?.text === 'END';
const endsBody = (token?: Token) => endsBlock(token) || token?.text === ';';

export function parseProgram(text: string, scope: Scope): Statement[] {
  return new Parser(text, scope).statements;
}

/** Code with any other fault is complete, so that evaluating it shows the fault. */
export function isComplete(code: string): boolean {
  try {
    return !new Parser(code, { isDefined: () => false, isBuiltIn: () => false }).isOpen;
  } catch (error) {
    return !(error instanceof Unfinished);
  }
}

class Parser {
  readonly statements: Statement[] = [];
  /** Whether the last line opens a definition and leaves out its full stop. */
  isOpen = false;
  readonly #reader: TermReader;
  readonly #origin: symbol | undefined;
  readonly #lastLine: number;

  constructor(text: string, scope: Scope) {
    const tokens = tokenize(text);
    const reader = (this.#reader = new TermReader(tokens, scope));
    this.#origin = scope.origin;
    this.#lastLine = tokens.findLast((token) => token.isFirstOnLine)?.offset ?? 0;

    for (let token; (token = reader.peek());) {
      const { offset } = token;
      if (token.isFirstOnLine) this.statements.push({ type: 'line', offset });
      if (DEFINERS.has(token.text)) this.#block(reader.next());
      else if (SEQUENCERS.has(token.text)) this.#sequence(reader.next());
      else if (reader.peek(1)?.text === '==') this.#bare();
      else for (const value of reader.term()) this.statements.push({ type: 'term', value, offset });
    }
  }

  /** `DEFINE a == ... ; b == ... .` */
  #block(keyword: Token): void {
    const reader = this.#reader;
    // Its definitions may call each other, even by names that are otherwise notes.
    for (let ahead = 0, token; (token = reader.peek(ahead)) && !endsBlock(token); ahead++)
      if (reader.peek(ahead + 1)?.text === '==') reader.declared.add(token.text);
    while (this.#continues(keyword)) this.#define(this.#heading(), this.#body());
  }

  /** `a == ...`, which needs no full stop if its body starts on the same line. */
  #bare(): void {
    const reader = this.#reader;
    const name = this.#heading();
    const isBlock = reader.peek()?.isFirstOnLine ?? true;
    const isPast = (token: Token) => !isBlock && token.isFirstOnLine && token.column <= name.column;
    this.#define(name, this.#body(isPast));
    const end = reader.peek();
    if (!end && isBlock) throw unended(name);
    if (end && endsBody(end)) reader.next();
  }

  /** `SEQ name 1: ... ; 2: ... .` */
  #sequence(keyword: Token): void {
    const reader = this.#reader;
    if (!reader.peek()) throw unended(keyword);
    const name = this.#name();
    const parts: List[] = [];
    while (this.#continues(keyword)) {
      const { text, offset } = reader.next();
      if (!/^([1-9]|1[0-6]):$/.test(text))
        throw new ReadError('a part starts with its channel, from 1: to 16:', offset);
      parts.push(this.#body().cons(parseInt(text)));
    }
    this.#define(name, List.of([List.of(parts), new Word('SEQ', this.#origin, keyword.offset)]));
  }

  /** Goes to a block's next entry, or past its end. */
  #continues(keyword: Token): boolean {
    const reader = this.#reader;
    while (reader.peek()?.text === ';') reader.next();
    const token = reader.peek();
    if (!token) {
      // Over several lines, a lost full stop would swallow the rest of a file without a word.
      if (keyword.offset < this.#lastLine || reader.peek(-1) === keyword) throw unended(keyword);
      this.isOpen = true;
      return false;
    }
    if (endsBlock(token)) reader.next();
    return !endsBlock(token);
  }

  #name(): Token {
    const token = this.#reader.next();
    const { text, offset } = token;
    if (!isName(token) || DEFINERS.has(text) || SEQUENCERS.has(text))
      throw new ReadError(`${quote(text)} cannot be the name of a definition`, offset);
    this.#reader.declared.add(text);
    return token;
  }

  #heading(): Token {
    const name = this.#name();
    const sign = this.#reader.peek();
    const Fault = sign ? ReadError : Unfinished;
    if (sign?.text !== '==') throw new Fault(`== must follow ${quote(name.text)}`, name.offset);
    this.#reader.next();
    return name;
  }

  #body(isPast?: (token: Token) => boolean): List {
    const reader = this.#reader;
    const items: Value[] = [];
    for (let token; (token = reader.peek()) && !endsBody(token) && !isPast?.(token);) {
      if (reader.peek(1)?.text === '==' || DEFINERS.has(token.text) || SEQUENCERS.has(token.text))
        throw new ReadError('a ; or . must end the definition before this one', token.offset);
      items.push(...reader.term());
    }
    return List.of(items);
  }

  #define({ text, offset }: Token, body: List): void {
    this.statements.push({ type: 'definition', name: text, body, offset });
  }
}

const unended = ({ offset }: Token) => new Unfinished('this definition has no closing .', offset);
