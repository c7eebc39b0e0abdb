import { quote, within } from '../../../errors.js';
import { Source } from '../../../score/source.js';
import type { Interpreter, Stage } from '../../language.js';
import { overLimit } from '../over-limit.js';
import { answer, type Clause, clauseOf, placed } from './clauses.js';
import { COMMANDS } from './commands.js';
import { soundsOf } from './events.js';
import { MAX_CLAUSES } from './limits.js';
import { parseSentence } from './parse.js';
import { CHORDS, SCALES } from './predicates.js';
import { nameIn } from './program.js';
import { Slots } from './slots.js';
import {
  type Command,
  endOf,
  isQuery,
  type Sentence,
  sentencesOf,
  statementsOf,
} from './statements.js';
import { perform, VOICES } from './voices.js';

const SLOT_NAME = /^[\p{L}\p{N}_-]{1,64}$/u;

const defined = (name: string, isReplaced: boolean) =>
  `Slot '${name}' defined (${isReplaced ? 'replaced' : 'new'})\n`;

export class Bog implements Interpreter {
  readonly isAtomic = true;
  #slots = new Slots();

  get isLooping(): boolean {
    return this.#slots.rules.length > 0;
  }

  evaluate(code: string, stage: Stage): void {
    const source = new Source(code, stage.source);
    const statements = [...statementsOf(source.text)];
    const count = statements.reduce((sum, each) => sum + (sentencesOf(each).length || 1), 0);
    if (count > MAX_CLAUSES) throw overLimit(MAX_CLAUSES, 'clauses, queries and commands');
    const slots = this.#slots.copy();
    let isChange = false;
    for (const statement of statements) {
      if (!('tokens' in statement)) {
        if (statement.name === 'def') define(statement, slots, source, stage);
        else obey(statement, slots, source, stage);
        isChange ||= !COMMANDS.get(statement.name)?.isQuestion;
      } else if (isQuery(statement)) {
        const query = parseSentence(statement, source);
        placed(source, query.at, () => answer(query, slots.program, stage));
      } else {
        const clause = read(statement, source);
        if (!statement.hasStop)
          throw source.error('the clause needs a full stop', endOf(statement.tokens.at(-1)!));
        const name = slots.nameFor(clause);
        const isReplaced = slots.define(name, [clause]);
        // A file of clauses would otherwise print a line for each.
        if (statements.length === 1) stage.print(defined(name, isReplaced));
        isChange = true;
      }
    }
    if (!isChange) return stage.markUnchanged();
    slots.check();
    this.#slots = slots;
  }

  loop(beat: number, stage: Stage): void {
    const { rules, program, swing } = this.#slots;
    const sounds = rules.flatMap(({ rule, isMuted, place, stream }) =>
      isMuted ? [] : within(place, () => soundsOf(rule, program, beat, stage, stream)),
    );
    perform(sounds, swing, stage);
  }

  words(): Iterable<string> {
    const { program, names } = this.#slots;
    const predicates = program.indicators.map(nameIn).filter((name) => /^[a-z]\w*$/.test(name));
    const values = [VOICES, SCALES, CHORDS].flatMap((table) => [...table.keys()]);
    return new Set(['event', ...predicates, ...values, ...names]);
  }
}

function read(sentence: Sentence, source: Source): Clause {
  if (sentence.tokens[0]?.text === ':-')
    throw source.error('Bog has no directives', sentence.at, 'unsupported');
  const parsed = parseSentence(sentence, source);
  return placed(source, parsed.at, () => clauseOf(parsed));
}

function define({ at, words, clauses }: Command, slots: Slots, source: Source, stage: Stage): void {
  const [name] = words;
  if (!name || clauses.length === 0) throw source.error('the usage is :def NAME RULE', at);
  if (!SLOT_NAME.test(name.text))
    throw source.error("a slot's name is up to 64 letters, digits, _ and -", name.at);
  const checked = clauses.map((each) => read(each, source));
  stage.print(defined(name.text, slots.define(name.text, checked)));
}

function obey({ name, at, words }: Command, slots: Slots, source: Source, stage: Stage): void {
  const action = COMMANDS.get(name);
  if (!action) throw source.error(`Bog has no command ${quote(`:${name}`)}`, at, 'not_found');
  const usage = action.argument ? [name, action.argument] : [name];
  if (words.length !== usage.length - 1) throw source.error(`the usage is :${usage.join(' ')}`, at);
  const [word = { text: '', at }] = words;
  stage.print(`${placed(source, word.at, () => action.run(slots, word.text, stage))}\n`);
}
