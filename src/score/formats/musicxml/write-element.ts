// XML as text. Only `leaf` takes a user's words, and it escapes them.
import { oneLine } from '../../notation/output.js';

type Attributes = Record<string, string | number | false | undefined>;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (value: string | number) =>
  typeof value === 'number' ? value : oneLine(value).replace(/[&<>"]/g, (sign) => ENTITIES[sign]!);

/** A name and its attributes, without the brackets. */
export function tag(name: string, attributes?: Attributes): string {
  let text = name;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined && value !== false) text += ` ${key}="${escape(value)}"`;
  }
  return text;
}

export const empty = (name: string, attributes?: Attributes): string =>
  `<${tag(name, attributes)}/>`;

export const leaf = (name: string, text: string | number, attributes?: Attributes): string =>
  `<${tag(name, attributes)}>${escape(text)}</${name}>`;

/** A child that is false is left out. */
export const element = (
  name: string,
  children: readonly (string | false | undefined)[],
  attributes?: Attributes,
): string => `<${tag(name, attributes)}>${children.filter(Boolean).join('')}</${name}>`;
