// The forms that bind, quote and define. They come down to LIPS's if, begin, quote, set! and define.
import { itemsOf } from './arguments.js';
import { form, identifier, macrosOf, partsOf, thunk } from './forms.js';
import type { Macro, Pair, State } from './lips-types.js';
import { lips, lipsGlobals } from './lips.js';
import { print } from './printer.js';
import { Closure, cons, isPair, isSymbol, isVector, type Lambda, listOf } from './values.js';
import { exact, nameOf, nil, spread, symbol } from './values.js';

function lambda(formals: unknown, body: unknown[], name?: string): unknown {
  const { items, tail } = spread(formals);
  const required = items.map((item) => identifier(item).__name__);
  const rest = tail === nil ? undefined : identifier(tail).__name__;
  if (new Set([...required, rest]).size <= required.length)
    throw new Error('a name is bound twice');
  if (body.length === 0) throw new Error('the body is empty');
  const parts: Lambda = { name, required, rest, body: cons(symbol(' %begin'), listOf(body)) };
  return form('%closure', parts);
}

function define([target, ...body]: unknown[]): unknown {
  if (isPair(target)) return define([target.car, lambda(target.cdr, body, nameOf(target.car))]);
  if (body.length > 1) throw new Error('a variable takes one value');
  return form('%define', identifier(target), body[0]);
}

const bindingsOf = (list: unknown) => itemsOf(list).map((each) => partsOf(each, 2, 2));

function plainLet([first, ...rest]: unknown[]): unknown {
  const bindings = bindingsOf(isSymbol(first) ? rest.shift() : first);
  const procedure = lambda(listOf(bindings.map(([name]) => name)), rest, nameOf(first) ?? 'let');
  const named = isSymbol(first) && form(thunk(form('%define', first, procedure), first));
  return form(named || procedure, ...bindings.map(([, value]) => value));
}

function nested(keyword: string, [bindings, ...body]: unknown[]): unknown {
  const wrap = (inner: unknown, binding: unknown) => form(keyword, form(binding), inner);
  return itemsOf(bindings).reduceRight(wrap, form(thunk(...body)));
}

const letrec = ([bindings, ...body]: unknown[]) =>
  form(thunk(...bindingsOf(bindings).map(define), form(thunk(...body))));

/** All the values are made before any name is bound. */
function letValues([list, ...body]: unknown[]): unknown {
  const bindings = bindingsOf(list);
  const held = bindings.map(([, value], at) => form(`v${at}`, form('%list-values', value)));
  const inner = bindings.reduceRight(
    (rest, [formals], at) => form('apply', lambda(formals, [rest], 'let-values'), `v${at}`),
    form(thunk(...body)),
  );
  return form('let', listOf(held), inner);
}

function defineValues([formals, value]: unknown[]): unknown {
  const { items, tail } = spread(formals);
  const names = tail === nil ? items : [...items, tail];
  const gather = lambda(formals, [form('vector', ...names)], 'define-values');
  return form(
    'begin',
    form('%define', 'all-values', form('apply', gather, form('%list-values', value))),
    ...names.map((name, at) => define([name, form('vector-ref', 'all-values', exact(at))])),
  );
}

/** Gives the symbols that a macro has renamed their own names again. Other data stays the same object. */
function restored(datum: unknown, seen = new Set<unknown>()): unknown {
  if (isSymbol(datum)) return symbol(nameOf(datum)!);
  if (seen.has(datum) || !(isPair(datum) || isVector(datum))) return datum;
  seen.add(datum);
  const { items, tail } = isPair(datum) ? spread(datum) : { items: datum, tail: nil };
  const copies = items.map((item) => restored(item, seen));
  const end = isPair(tail) ? tail : restored(tail, seen);
  if (end === tail && copies.every((copy, at) => copy === items[at])) return datum;
  return isPair(datum) ? listOf(copies, end) : copies;
}

const markOf = (datum: unknown) =>
  isPair(datum) && isPair(datum.cdr) && datum.cdr.cdr === nil ? nameOf(datum.car) : undefined;
const operandOf = (datum: unknown) => itemsOf(datum)[1];
const LEVELS = new Map<unknown, number>([
  ['quasiquote', 1],
  ['unquote', -1],
  ['unquote-splicing', -1],
]);

function quasiquote(datum: unknown, level: number): unknown {
  if (isVector(datum)) return form('list->vector', quasiquote(listOf(datum), level));
  if (!isPair(datum)) return form('quote', datum);
  const change = LEVELS.get(markOf(datum));
  if (change && level + change === 0) return operandOf(datum);
  if (change) return form('cons', form('quote', datum.car), quasiquote(datum.cdr, level + change));
  if (isPair(spread(datum).tail)) throw new Error('the template is circular');
  const pieces = [];
  let rest: unknown = datum;
  for (; isPair(rest) && !LEVELS.has(markOf(rest)); rest = rest.cdr) {
    const isSpliced = level === 1 && markOf(rest.car) === 'unquote-splicing';
    pieces.push(isSpliced ? operandOf(rest.car) : form('list', quasiquote(rest.car, level)));
  }
  return form('append', ...pieces, quasiquote(rest, level));
}

/** LIPS makes the macro. It takes the shape of the rules on trust, so that is checked first. */
function syntaxRules(use: Pair, state: State): unknown {
  const operands = partsOf(use, 2).slice(1);
  for (const rule of operands.slice(isSymbol(operands[0]) ? 2 : 1)) partsOf(rule, 2, 2);
  return (lipsGlobals.get('syntax-rules') as Macro)._invoke_state(use, state);
}

export const CORE_SYNTAX = {
  '%if': lipsGlobals.get('if'),
  '%begin': lipsGlobals.get('begin'),
  '%quote': lipsGlobals.get('quote'),
  '%set!': lipsGlobals.get('set!'),
  '%define': lipsGlobals.get('define'),
  '%closure': new lips.Macro(
    'lambda',
    (use, { env }) => new Closure(operandOf(use) as Lambda, env),
  ),
  begin: lipsGlobals.get('begin'),
  'syntax-rules': new lips.Macro('syntax-rules', syntaxRules),
  ...macrosOf({
    if: [2, 3, ([test, yes, no]) => form('%if', test, yes, no)],
    quote: [1, 1, ([datum]) => form('%quote', restored(datum))],
    quasiquote: [1, 1, ([datum]) => quasiquote(datum, 1)],
    'set!': [2, 2, ([name, value]) => form('%set!', identifier(name), value)],
    lambda: [2, Infinity, ([formals, ...body]) => lambda(formals, body)],
    define: [2, Infinity, define],
    'define-values': [2, 2, defineValues],
    'define-syntax': [2, 2, define],
    let: [2, Infinity, plainLet],
    'let*': [2, Infinity, (operands) => nested('let', operands)],
    letrec: [2, Infinity, letrec],
    'letrec*': [2, Infinity, letrec],
    'let-values': [2, Infinity, letValues],
    'let*-values': [2, Infinity, (operands) => nested('let-values', operands)],
    'let-syntax': [2, Infinity, plainLet],
    'letrec-syntax': [2, Infinity, letrec],
    'syntax-error': [
      1,
      Infinity,
      (operands) => {
        throw new Error(operands.map((each) => print(each, 'display', 200)).join(' '));
      },
    ],
  }),
};
