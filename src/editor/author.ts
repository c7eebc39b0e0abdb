import { userInfo } from 'node:os';
import * as v from 'valibot';
import type { Author } from '../events/events.js';
import { authorField } from '../events/row-schemas.js';
import { fields } from '../validate.js';

/** An author as options give it. The default is the name of the system's user, with no email. */
export const author = v.pipe(
  v.optional(fields({ name: authorField, email: v.optional(authorField, '') }), systemAuthor),
  v.transform((given): Author => Object.freeze(given)),
);

function systemAuthor(): Author {
  try {
    return { name: userInfo().username, email: '' };
  } catch {
    // A container's user may have no name.
    return { name: '', email: '' };
  }
}
