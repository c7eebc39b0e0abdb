// What the prelude and the special forms are built on: values, errors and records.
import { expected, itemsOf, toReal } from './arguments.js';
import type { Pair } from './lips-types.js';
import { Raise, Stop } from './machine.js';
import { brief, print } from './printer.js';
import { Closure, ErrorObject, Instance, isPair, isProcedure, isString } from './values.js';
import { listOf, nameOf, Native, nativesOf, nil, Values } from './values.js';

const errorOf = (value: unknown) =>
  value instanceof ErrorObject ? value : expected('an error object', value);

function errorObject([message, irritants]: unknown[]): ErrorObject {
  const text = isString(message) ? message.__string__ : print(message, 'display');
  return new ErrorObject(text, itemsOf(irritants));
}

function fail([object]: unknown[]): never {
  const isError = object instanceof ErrorObject;
  throw new Stop(isError ? object : new ErrorObject('nothing caught the raising of', [object]));
}

function exit([status = true]: unknown[]): never {
  const isSuccess = status === true || toReal(status) === 0;
  throw new Stop(isSuccess ? undefined : new ErrorObject('the program exited with', [status]));
}

function checkLists([name, lists]: unknown[]): void {
  for (const list of itemsOf(lists))
    if (list !== nil && !isPair(list))
      throw new Raise(new ErrorObject(`${nameOf(name)}: expected a list, got ${brief(list)}`));
}

function heads([lists]: unknown[]): unknown {
  const all = itemsOf(lists);
  return all.every(isPair) && listOf(all.map(({ car }) => car));
}

function clauseFor([clauses, args]: unknown[]): Closure {
  const given = itemsOf(args).length;
  const found = (itemsOf(clauses) as Closure[]).find(({ lambda: { required, rest } }) =>
    rest === undefined ? given === required.length : given >= required.length,
  );
  if (found) return found;
  throw new Raise(new ErrorObject(`case-lambda: no clause takes ${given} arguments`));
}

const isOfType = (value: unknown, type: unknown): value is Instance =>
  value instanceof Instance && value.type === type;
const fieldsOf = (value: unknown, type: unknown) =>
  isOfType(value, type) ? value.fields : expected(`a record ${nameOf((type as Pair).car)}`, value);

function recordMaker([name, type, ...slots]: unknown[]): Native {
  return new Native(nameOf(name)!, slots.length, slots.length, (args) => {
    const fields: unknown[] = [];
    slots.forEach((slot, at) => (fields[toReal(slot)] = args[at]));
    return new Instance(type as Pair, fields);
  });
}

const recordTest = ([name, type]: unknown[]) =>
  new Native(nameOf(name)!, 1, 1, ([value]) => isOfType(value, type));
const recordGetter = ([name, type, slot]: unknown[]) =>
  new Native(nameOf(name)!, 1, 1, ([record]) => fieldsOf(record, type)[toReal(slot)]);
const recordSetter = ([name, type, slot]: unknown[]) =>
  new Native(nameOf(name)!, 2, 2, ([record, value]) => {
    fieldsOf(record, type)[toReal(slot)] = value;
  });

export const valuesOf = (value: unknown) => (value instanceof Values ? value.items : [value]);

export const SUPPORT = nativesOf({
  values: [0, Infinity, (items) => (items.length === 1 ? items[0] : new Values(items))],
  '%list-values': [1, 1, ([value]) => listOf(valuesOf(value))],
  'procedure?': [1, 1, ([value]) => isProcedure(value)],
  '%check-lists': [2, 2, checkLists],
  '%heads': [1, 1, heads],
  '%tails': [1, 1, ([lists]) => listOf((itemsOf(lists) as Pair[]).map(({ cdr }) => cdr))],
  '%clause-for': [2, 2, clauseFor],
  '%error-object': [2, 2, errorObject],
  '%fail': [1, 1, fail],
  'emergency-exit': [0, 1, exit],
  'error-object?': [1, 1, ([value]) => value instanceof ErrorObject],
  'error-object-message': [1, 1, ([value]) => errorOf(value).message],
  'error-object-irritants': [1, 1, ([value]) => listOf(errorOf(value).irritants)],
  'read-error?': [1, 1, ([value]) => value instanceof ErrorObject && value.isFromReader],
  'file-error?': [1, 1, ([value]) => value instanceof ErrorObject && value.code === 'io_error'],
  '%record-maker': [2, Infinity, recordMaker],
  '%record-test': [2, 2, recordTest],
  '%record-getter': [3, 3, recordGetter],
  '%record-setter': [3, 3, recordSetter],
});
