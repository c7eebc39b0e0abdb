// `import`, `define-library` and `cond-expand`, which LIPS lacks in their R7RS form.
import { GroovelogError } from '../../../errors.js';
import { itemsOf } from './arguments.js';
import { form, identifier, partsOf, thunk } from './forms.js';
import type { Bindings, Environment, Pair } from './lips-types.js';
import { keyOfName, lips } from './lips.js';
import { brief, print } from './printer.js';
import { isPair, listOf, nameOf, Native, symbol } from './values.js';

type Exports = Map<string, unknown>;

const FEATURES = 'r7rs exact-closed exact-complex ratios ieee-float full-unicode groovelog';
const STANDARD_LIBRARY =
  /^\((scheme (base|case-lambda|char|complex|cxr|eval|inexact|lazy|process-context|read|repl|time|write|r5rs)|groovelog music)\)$/;
const wordOf = (value: unknown) => nameOf(identifier(value))!;
const keyOf = (name: unknown) => print(name, 'write');

export class Libraries {
  readonly #defined = new Map<string, Exports>();
  readonly #standard: () => Bindings;
  readonly #newTopLevel: () => Environment;

  constructor(standard: () => Bindings, newTopLevel: () => Environment) {
    this.#standard = standard;
    this.#newTopLevel = newTopLevel;
  }

  get bindings(): Bindings {
    const operands = (use: Pair) => itemsOf(use.cdr);
    return {
      import: new lips.Macro('import', (use, { env }) => void this.#import(operands(use), env)),
      'define-library': new lips.Macro('define-library', (use) => this.#define(use)),
      'cond-expand': new lips.Macro('cond-expand', (use) => form('begin', ...this.#choose(use))),
      environment: new Native('environment', 0, Infinity, (sets) => this.#environment(sets)),
      features: new Native('features', 0, 0, () => listOf(FEATURES.split(' ').map(symbol))),
    };
  }

  #environment(sets: unknown[]): Environment {
    return this.#import(sets, this.#newTopLevel());
  }

  #import(sets: unknown[], scope: Environment): Environment {
    for (const set of sets) {
      // Its names are there already, and to bind them again would undo the program's own definitions.
      if (STANDARD_LIBRARY.test(keyOf(set))) continue;
      for (const [name, value] of this.#resolve(set)) scope.__env__[keyOfName(name)] = value;
    }
    return scope;
  }

  #resolve(set: unknown): Exports {
    const [head, inner, ...rest] = partsOf(set, 1);
    if (!isPair(inner)) {
      if (STANDARD_LIBRARY.test(keyOf(set))) return new Map(Object.entries(this.#standard()));
      const found = this.#defined.get(keyOf(set));
      if (found) return found;
      throw new GroovelogError('not_found', `import: there is no library ${brief(set)}`);
    }
    const all = this.#resolve(inner);
    const known = (name: unknown) => {
      if (all.has(wordOf(name))) return wordOf(name);
      throw new GroovelogError('not_found', `import: ${brief(inner)} has no ${wordOf(name)}`);
    };
    const renamed = (rename: (name: string) => string) =>
      new Map([...all].map(([name, value]) => [rename(name), value]));
    const kind = nameOf(head);
    if (kind === 'prefix') return renamed((name) => wordOf(rest[0]) + name);
    if (kind === 'rename') {
      const pairs = rest.map((each) => partsOf(each, 2, 2));
      const names = new Map(pairs.map(([from, to]) => [known(from), wordOf(to)]));
      return renamed((name) => names.get(name) ?? name);
    }
    if (kind !== 'only' && kind !== 'except') throw new Error(`import: cannot read ${brief(set)}`);
    const listed = new Set(rest.map(known));
    return new Map([...all].filter(([name]) => listed.has(name) === (kind === 'only')));
  }

  #define(use: Pair): unknown {
    const [, name, ...declarations] = partsOf(use, 2);
    const body: unknown[] = [];
    const exported: unknown[][] = [];
    const declare = (declaration: unknown) => {
      const [head, ...rest] = partsOf(declaration, 1);
      const kind = nameOf(head);
      if (kind === 'begin' || kind === 'import') body.push(form(kind, ...rest));
      else if (kind === 'cond-expand') this.#choose(declaration).forEach(declare);
      else if (kind !== 'export') throw new Error(`define-library: cannot use ${brief(head)}`);
      else
        for (const each of rest)
          exported.push(isPair(each) ? partsOf(each, 3, 3).slice(1) : [each, each]);
    };
    declarations.forEach(declare);
    const register = new Native('define-library', 0, Infinity, (values) => {
      const entries = exported.map(([, outer], at) => [wordOf(outer), values[at]] as const);
      this.#defined.set(keyOf(name), new Map(entries));
    });
    const program = form(thunk(...body, form(register, ...exported.map(([inner]) => inner))));
    return form('%eval', form('%quote', program), this.#newTopLevel());
  }

  /** The body of the first clause whose requirement holds. */
  #choose(use: unknown): unknown[] {
    const clauses = itemsOf(use).slice(1);
    const chosen = clauses.map((each) => partsOf(each, 1)).find(([test]) => this.#holds(test));
    return chosen?.slice(1) ?? [];
  }

  #holds(requirement: unknown): boolean {
    if (!isPair(requirement)) return ['else', ...FEATURES.split(' ')].includes(wordOf(requirement));
    const [head, ...rest] = partsOf(requirement, 1);
    const kind = nameOf(head);
    if (kind === 'and') return rest.every((each) => this.#holds(each));
    if (kind === 'or') return rest.some((each) => this.#holds(each));
    if (kind === 'not') return !this.#holds(rest[0]);
    if (kind !== 'library') throw new Error(`cond-expand: cannot read ${brief(requirement)}`);
    return STANDARD_LIBRARY.test(keyOf(rest[0])) || this.#defined.has(keyOf(rest[0]));
  }
}
