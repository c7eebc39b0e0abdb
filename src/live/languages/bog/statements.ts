// Divides text into commands, clauses and queries. It loads no Prolog, since the prompt uses it.

export interface Token {
  text: string;
  /** An index into the whole text. */
  at: number;
}

/** A clause or a query, without its comments and its full stop. */
export interface Sentence {
  at: number;
  tokens: Token[];
  hasStop: boolean;
  /** Whether it ends in an operator or within brackets. */
  isDangling: boolean;
}

export interface Command {
  name: string;
  at: number;
  words: Token[];
  /** Those of `:def`. */
  clauses: Sentence[];
}

export type Statement = Command | Sentence;

const BLANK = /\s+|%[^\n]*|\/\*[^]*?\*\//y;
const TOKEN =
  /\/\*[^]*|0'(?:\\.|''|.)|\w+|(['"`])(?:\\.|(?!\1)[^\\\n])*\1?|[-#$&*+./:<=>?@^~\\]+|[^]/y;
const COMMAND = /:[a-z][\w-]*/iy;
const WORD = /[^\S\n]*([^\s%]+)/y;
const OPERATOR = /^(?:[-,;|#$&*+./:<=>?@^~\\]|(?:is|mod|rem|div)$)/;

const QUOTED = /^(['"`])(?:\\.|(?!\1)[^\\])*\1$/;

export const isOpenQuote = ({ text }: Token): boolean => /^['"`]/.test(text) && !QUOTED.test(text);
export const endOf = ({ text, at }: Token): number => at + text.length;
export const isQuery = ({ tokens }: Sentence): boolean => tokens[0]?.text === '?-';

class Scanner {
  readonly #text: string;
  #at = 0;
  /** Of the line that the scanner is on. */
  #indent = 0;
  /** Whether only blanks lie between the start of that line and the scanner. */
  #isLineStart = true;

  constructor(text: string) {
    this.#text = text;
  }

  *statements(): Generator<Statement> {
    for (this.#skip(); this.#at < this.#text.length;) {
      const command = this.#peek(COMMAND);
      if (command) yield this.#command(command[0]);
      else yield this.#sentence(this.#text.startsWith('?-', this.#at) ? this.#indent : -1);
    }
  }

  #command(text: string): Command {
    const indent = this.#indent;
    const command: Command = { name: text.slice(1), at: this.#at, words: [], clauses: [] };
    const isDefinition = command.name === 'def';
    this.#at += text.length;
    for (let word; !(isDefinition && command.words[0]) && (word = this.#peek(WORD));) {
      this.#at += word[0].length;
      command.words.push({ text: word[1]!, at: this.#at - word[1]!.length });
    }
    this.#isLineStart = false;
    this.#skip();
    if (!isDefinition || !command.words[0]) return command;
    while (!this.#isAtEnd && (!command.clauses[0] || this.#isWithin(indent)))
      command.clauses.push(this.#sentence(indent));
    return command;
  }

  /** Without a full stop, it ends before a line with no more than this indent, if it can end there. */
  #sentence(indent: number): Sentence {
    const sentence: Sentence = { at: this.#at, tokens: [], hasStop: false, isDangling: false };
    let depth = 0;
    for (;;) {
      const token = { text: this.#peek(TOKEN)![0], at: this.#at };
      this.#at = endOf(token);
      this.#isLineStart = false;
      this.#skip();
      const isSpaced = this.#at > endOf(token) || this.#isAtEnd;
      if (token.text === '.' && isSpaced) return { ...sentence, hasStop: true, isDangling: false };
      sentence.tokens.push(token);
      if ('([{'.includes(token.text)) depth++;
      if (')]}'.includes(token.text)) depth--;
      sentence.isDangling = depth > 0 || OPERATOR.test(token.text);
      if (this.#isAtEnd) return sentence;
      if (sentence.isDangling || this.#isWithin(indent)) continue;
      const next = this.#peek(TOKEN)![0];
      if (next === '?-' || !OPERATOR.test(next)) return sentence;
    }
  }

  #isWithin(indent: number): boolean {
    return !this.#isLineStart || this.#indent > indent;
  }

  /** Of the text, or before a line with a command. */
  get #isAtEnd(): boolean {
    return this.#at >= this.#text.length || (this.#isLineStart && this.#peek(COMMAND) !== null);
  }

  #skip(): void {
    for (let blank; (blank = this.#peek(BLANK)?.[0]);) {
      const lineStart = blank.lastIndexOf('\n') + 1;
      if (lineStart > 0 || this.#at === 0) {
        this.#isLineStart = true;
        this.#indent = /^\s*/.exec(blank.slice(lineStart))![0].length;
      }
      this.#at += blank.length;
    }
  }

  #peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text);
  }
}

export const statementsOf = (text: string): Iterable<Statement> => new Scanner(text).statements();

export const sentencesOf = (statement: Statement): Sentence[] =>
  'tokens' in statement ? [statement] : statement.clauses;

export function isComplete(code: string): boolean {
  const last = [...statementsOf(code)].at(-1);
  if (!last) return true;
  // No further line could mend that.
  if (sentencesOf(last).some(({ tokens }) => tokens.some(isOpenQuote))) return true;
  if ('tokens' in last) return isQuery(last) ? !last.isDangling : last.hasStop;
  if (last.name !== 'def' || !last.words[0]) return true;
  return last.clauses.at(-1)?.isDangling === false;
}
