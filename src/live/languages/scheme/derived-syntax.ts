// The forms that choose, loop and delay, and records. LIPS's are slow, and call JavaScript by name.
import { itemsOf } from './arguments.js';
import { form, identifier, macrosOf, partsOf, thunk } from './forms.js';
import { exact, isPair, isSymbol, listOf, nameOf } from './values.js';

const holding = (value: unknown, body: unknown) => form(form('lambda', form('it'), body), value);
const either = (first: unknown, second: unknown) => holding(first, form('%if', 'it', 'it', second));
const quoted = (datum: unknown) => form('quote', datum);

function cond(clauses: unknown[], otherwise?: unknown): unknown {
  return clauses.reduceRight((rest, clause, at) => {
    const [test, ...body] = partsOf(clause, 1);
    if (nameOf(test) === 'else') {
      if (at < clauses.length - 1) throw new Error('else must be the last clause');
      return form('begin', ...body);
    }
    if (body.length === 0) return either(test, rest);
    if (nameOf(body[0]) !== '=>') return form('%if', test, form('begin', ...body), rest);
    return holding(test, form('%if', 'it', form(partsOf(clause, 3, 3)[2], 'it'), rest));
  }, otherwise);
}

function choose([key, ...clauses]: unknown[]): unknown {
  const tests = clauses.map((clause) => {
    const [data, ...body] = partsOf(clause, 2);
    const test = nameOf(data) === 'else' ? data : form('memv', 'key', quoted(data));
    return nameOf(body[0]) === '=>' ? form(test, form(body[1], 'key')) : form(test, ...body);
  });
  return form('let', form(form('key', key)), cond(tests));
}

function loop([variables, ending, ...body]: unknown[]): unknown {
  const specs = itemsOf(variables).map((each) => partsOf(each, 2, 3));
  const [test, ...result] = partsOf(ending, 1);
  const again = form('again', ...specs.map(([name, , next]) => next ?? name));
  const turn = form('%if', test, form('begin', ...result), form('begin', ...body, again));
  return form('let', 'again', listOf(specs.map(([name, first]) => form(name, first))), turn);
}

function guard([head, ...body]: unknown[]): unknown {
  const [name, ...clauses] = partsOf(head, 1);
  const handler = form('lambda', form(name, 'reraise'), cond(clauses, form('reraise')));
  return form('%guard', thunk(...body), handler);
}

function parameterize([list, ...body]: unknown[]): unknown {
  const bindings = itemsOf(list).map((each) => partsOf(each, 2, 2));
  const column = (at: number) => form('list', ...bindings.map((each) => each[at]));
  return form('%parameterize', column(0), column(1), thunk(...body));
}

function defineRecord([type, maker, test, ...specs]: unknown[]): unknown {
  const fields = specs.map((spec) => (isSymbol(spec) ? [spec] : partsOf(spec, 1, 3)));
  const names = fields.map(([name]) => identifier(name).__name__);
  const slotOf = (name: unknown) => {
    const slot = names.indexOf(identifier(name).__name__);
    if (slot < 0) throw new Error(`there is no field ${nameOf(name)}`);
    return exact(slot);
  };
  const define = (kind: string, name: unknown, ...slots: unknown[]) =>
    name ? form('define', name, form(kind, quoted(name), type, ...slots.map(slotOf))) : undefined;
  const [make, ...given] = isPair(maker)
    ? itemsOf(maker)
    : [maker, ...fields.map(([name]) => name)];
  return form(
    'begin',
    form('define', type, form('list', quoted(identifier(type)))),
    define('%record-maker', make, ...given),
    define('%record-test', test),
    ...fields.flatMap(([name, get, set]) => [
      define('%record-getter', get, name),
      define('%record-setter', set, name),
    ]),
  );
}

const chain = (operands: unknown[], empty: boolean, join: typeof either) =>
  operands.length === 0 ? empty : operands.reduceRight((rest, each) => join(each, rest));
const lambdaOf = (clause: unknown) => form('lambda', ...partsOf(clause, 2));

export const DERIVED_SYNTAX = macrosOf({
  and: [0, Infinity, (all) => chain(all, true, (each, rest) => form('%if', each, rest, false))],
  or: [0, Infinity, (all) => chain(all, false, either)],
  when: [2, Infinity, ([test, ...body]) => form('if', test, form('begin', ...body))],
  unless: [2, Infinity, ([test, ...body]) => form('if', test, undefined, form('begin', ...body))],
  cond: [1, Infinity, cond],
  case: [2, Infinity, choose],
  do: [2, Infinity, loop],
  guard: [2, Infinity, guard],
  parameterize: [2, Infinity, parameterize],
  delay: [1, 1, ([value]) => form('%lazy', thunk(form('%eager', value)))],
  'delay-force': [1, 1, ([promise]) => form('%lazy', thunk(promise))],
  'case-lambda': [0, Infinity, (clauses) => form('%case-lambda', ...clauses.map(lambdaOf))],
  'define-record-type': [3, Infinity, defineRecord],
  together: [0, Infinity, (layers) => form('%together', ...layers.map((each) => thunk(each)))],
});
