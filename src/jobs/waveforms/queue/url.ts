import * as v from 'valibot';
import type { Schema } from '../../../validate.js';

/** A refusal does not repeat the address, which may hold a password. */
export const queueUrl: Schema<string> = v.pipe(
  v.string('a redis:// or rediss:// address'),
  v.rawCheck(({ dataset: { value }, addIssue }) => {
    const url = URL.canParse(String(value)) ? new URL(String(value)) : undefined;
    if (
      !url ||
      !/^rediss?:$/.test(url.protocol) ||
      url.hostname === '' ||
      !/^(\/\d*)?$/.test(url.pathname)
    ) {
      addIssue({ message: 'it must be an address such as redis://host:6379' });
    }
  }),
);

/** The address as messages give it: without its user and password. */
export function addressOf(queue: string): string {
  const { protocol, host, pathname } = new URL(queue);
  return `${protocol}//${host}${pathname}`;
}
