// Short ways to write primitives.
import type { Kind } from '../kinds.js';
import type { Machine, Primitive, Words } from '../machine.js';
import type { Value } from '../values.js';

/** A word that replaces the top value. */
export const unary =
  <A>(kind: Kind<A>, result: (a: A, machine: Machine) => Value): Primitive =>
  (machine) =>
    machine.push(result(machine.take(kind), machine));

/** A word that replaces the top two values, of which `b` is the top. */
export const binary =
  <A, B>(
    under: Kind<A>,
    top: Kind<B>,
    result: (a: A, b: B, machine: Machine) => Value,
  ): Primitive =>
  (machine) => {
    const b = machine.take(top);
    machine.push(result(machine.take(under), b, machine));
  };

/** A word for each entry of a table. */
export function wordsFrom<T>(table: Record<string, T>, make: (entry: T) => Primitive): Words {
  return Object.fromEntries(Object.entries(table).map(([name, entry]) => [name, make(entry)]));
}
