// Loads LIPS once for a thread, and closes the ways by which it reaches out of Scheme.
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import type { Bindings, Environment, Lips, Name } from './lips-types.js';

const require = createRequire(import.meta.url);

/** As it starts, LIPS wraps `console.log` and silences every unhandled rejection. Both are undone. */
async function load(): Promise<Lips> {
  const log = Object.getOwnPropertyDescriptor(console, 'log')!;
  const listeners = process.listeners('unhandledRejection');
  const loaded = require('lips') as Lips;
  while (!loaded.env.has('require')) await setImmediate();
  Object.defineProperty(console, 'log', log);
  for (const listener of process.listeners('unhandledRejection'))
    if (!listeners.includes(listener) && String(listener).includes('IgnoreException'))
      process.off('unhandledRejection', listener);
  return loaded;
}

export const lips = await load();
/** LIPS's own names, with its bridge to JavaScript. No scope of a user's has it as a parent. */
export const lipsGlobals = lips.env.__parent__!;

export function newScope(parent: Environment | null, bindings: Bindings = {}): Environment {
  return new lips.Environment(bindings, parent, 'scope');
}

/** LIPS keeps names in plain objects. So one such as `constructor` is held with a space after it. */
export const keyOfName = (name: string) => (name.trimEnd() in Object.prototype ? `${name} ` : name);
export const nameOfKey = (key: string) =>
  key.endsWith(' ') && key.trimEnd() in Object.prototype ? key.slice(0, -1) : key;

export function notDefined(key: Name): Error {
  // A renamed symbol's description is its name after `#:`.
  const name = typeof key === 'string' ? key : key.description!.slice(2);
  return new Error(`${nameOfKey(name)} is not defined`);
}

/** How `syntax-rules` binds a renamed symbol to the variable that it stands for. */
interface Alias {
  lookup: unknown;
  _env: Environment;
  _name: Name;
}

const scopes = lips.Environment.prototype;
const getOrReachOut = Reflect.get(scopes, 'get');

// LIPS's own look-up walks the whole value for cycles, and tries JavaScript's globals on a miss.
scopes.get = function (this: Environment, symbol, options) {
  const name = symbol.valueOf() as Name;
  let root: Environment | undefined;
  for (let scope = this as Environment | null; scope; scope = scope.__parent__) {
    root = scope;
    if (!Object.hasOwn(scope.__env__, name)) continue;
    const value = scope.__env__[name] as Alias | undefined;
    return value?.lookup ? value._env.get(value._name, options) : lips.box(value);
  }
  if (root === lipsGlobals) return getOrReachOut.call(this, symbol, options);
  if (options?.throwError === false) return undefined;
  throw notDefined(name);
};

// After a macro, LIPS waits to restore the names in its value, which spoils a tail call. Our `quote` restores them.
const expand = Reflect.get(lips.Syntax.prototype, '_invoke_state');
lips.Syntax.prototype._invoke_state = function (form, state) {
  return Object.assign(expand.call(this, form, state) as object, { names: [] });
};
