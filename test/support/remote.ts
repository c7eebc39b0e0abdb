import { LiveSession } from '#src/live/session.js';
import './remote-languages.js';

export const openSession = (options = {}) =>
  LiveSession.open({ language: 'alda', output: 'null', soundFont: 'builtin', ...options });

/** A list that fills with what a stream gives. */
export function collect(stream) {
  const values = [];
  stream.subscribe((value) => values.push(value));
  return values;
}

/** A list that fills with the arguments of each call of a method, which still does its work. */
export function spy(object, method) {
  const calls = [];
  const original = Object.getPrototypeOf(object)[method];
  object[method] = (...args) => (calls.push(args), original.apply(object, args));
  return calls;
}
