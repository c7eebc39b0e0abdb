// Which replies a watch is for.
import { isDeepStrictEqual } from 'node:util';
import { satisfying } from '../../validate.js';
import { isDictionary, type NreplMessage, type NreplValue } from './message.js';

/**
 * A predicate, or fields that a reply must all have: null for any value, a set for any of its values, and
 * anything else for that value. A list, such as `status`, also matches by any of its items.
 */
export type NreplCriteria =
  | ((reply: NreplMessage) => boolean)
  | Readonly<Record<string, NreplValue | ReadonlySet<NreplValue> | null>>;

export const CRITERIA = satisfying<NreplCriteria>(
  'an object or a function',
  (value) => typeof value === 'function' || isDictionary(value),
);

export function matches(reply: NreplMessage, criteria: NreplCriteria): boolean {
  if (typeof criteria === 'function') return criteria(reply);
  return Object.entries(criteria).every(([field, wanted]) => {
    if (!Object.hasOwn(reply, field)) return false;
    if (wanted === null) return true;
    const choices: unknown[] = wanted instanceof Set ? [...wanted] : [wanted];
    return choices.some((choice) => isOrHolds(reply[field], choice));
  });
}

function isOrHolds(value: unknown, wanted: unknown): boolean {
  const isWanted = (each: unknown) => isDeepStrictEqual(each, wanted);
  return isWanted(value) || (Array.isArray(value) && value.some(isWanted));
}
