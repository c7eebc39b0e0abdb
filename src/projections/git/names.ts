// Users' text, made safe for the places in a repository where text has a meaning.
import { createHash } from 'node:crypto';
import type { Author } from '../../events/events.js';
import { musicOf, type TimelineName } from '../../events/timeline-name.js';

const MAX_LETTERS = 40;
const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** What is left of `text` when only `allowed` is kept, and a hash that stands for the rest. */
function slug(text: string, allowed: RegExp, identity = text): string {
  const words = Array.from((text.match(allowed) ?? []).join('-'))
    .slice(0, MAX_LETTERS)
    .join('');
  return `${words}${words && '-'}${createHash('sha1').update(identity).digest('hex').slice(0, 8)}`;
}

/** A timeline's folder in the repository, and the start of its refs' names. */
export function folderOf(timeline: TimelineName): string {
  const music = musicOf(timeline);
  return music ? `music-${slug(music.title, /[a-z0-9]+/gi, timeline)}` : timeline;
}

/** A name stays as it is unless git, or a disk that ignores case, could not tell it apart. */
export function refNamesOf(tags: Iterable<string>): string[] {
  const taken = new Set<string>();
  return Array.from(tags, (tag) => {
    const isPlain =
      tag.length <= MAX_LETTERS &&
      /^[\p{L}\p{N}_]+([.-][\p{L}\p{N}_]+)*$/u.test(tag) &&
      !/\.lock$|-[0-9a-f]{8}$/i.test(tag) &&
      !DEVICE_NAME.test(tag);
    const folded = tag.normalize().toLowerCase();
    const name = isPlain && !taken.has(folded) ? tag : slug(tag, /[\p{L}\p{N}]+/gu);
    taken.add(folded);
    return name;
  });
}

/** The line that names a commit's author or committer, after its first word. */
export function identityOf({ name, email }: Author, time: number): string {
  const clean = (text: string) => text.replace(/[<>\p{Cc}]+/gu, ' ').trim();
  return `${clean(name) || 'unknown'} <${clean(email)}> ${Math.floor(time / 1000)} +0000`;
}
