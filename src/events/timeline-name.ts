/**
 * A timeline's name in events and on the command line: `mix`, `notes`, `kv`, `music:<title>` or
 * `music:<title>/<composer>`, where `%` and `/` within a part are written `%25` and `%2F`.
 */
export type TimelineName = 'mix' | 'notes' | 'kv' | `music:${string}`;

const PREFIX = 'music:';

const escape = (part: string) => part.replace(/[%/]/g, encodeURIComponent);
const unescape = (part: string) => part.replace(/%25|%2F/g, decodeURIComponent);

export function musicTimelineName(title: string, composer: string): TimelineName {
  return `${PREFIX}${escape(title)}${composer === '' ? '' : `/${escape(composer)}`}`;
}

/** The music that a name stands for, if it stands for one. */
export function musicOf(name: string): { title: string; composer: string } | undefined {
  if (!name.startsWith(PREFIX)) return undefined;
  const [title = '', ...composer] = name.slice(PREFIX.length).split('/');
  return { title: unescape(title), composer: unescape(composer.join('/')) };
}
