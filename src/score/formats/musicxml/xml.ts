// XML as a stream of small trees. No DTD is read, so no entity is expanded and nothing is fetched.
import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { printable, quote } from '../../../errors.js';
import { MAX_DEPTH } from '../../limits.js';
import type { Source } from '../../source.js';

/** In one element that is held whole, such as a note. */
const MAX_ELEMENTS = 100_000;
const MAX_ATTRIBUTES = 1000;

let loaded: typeof Saxes | undefined;
const saxes = () => (loaded ??= createRequire(import.meta.url)('saxes') as typeof Saxes);

export class Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** Of its `<` in the source. */
  readonly offset: number;
  readonly children: Element[] = [];
  /** Its own characters, with their white space. */
  content = '';

  constructor(name: string, attributes: Record<string, string>, offset: number) {
    this.name = name;
    this.attributes = attributes;
    this.offset = offset;
  }

  get text(): string {
    return this.content.trim();
  }

  /** The first child of a name. */
  child(name: string): Element | undefined {
    for (const child of this.children) if (child.name === name) return child;
    return undefined;
  }

  all(name: string): Element[] {
    return this.children.filter((child) => child.name === name);
  }
}

/** What reads the children of one element. */
export interface Visitor {
  /** Asked as each child opens. With a visitor for it, that child is streamed and never held. */
  enter?(child: Element): Visitor | undefined;
  /** Given each other child, whole. */
  take?(child: Element): void;
  leave?(): void;
}

/** The root element is the one child that `document` sees. */
export function readXml(source: Source, document: Visitor): void {
  const { text } = source;
  // XML allows nothing before its declaration, but a blank line there harms no one.
  const start = text.length - text.trimStart().length;
  const parser = new (saxes().SaxesParser)({ position: false, xmlns: false });
  const here = () => start + parser.position - 1;
  const visitors = [document];
  const held: Element[] = [];
  let [elements, attributes] = [0, 0];

  const refuse = (what: string) => source.error(what, here(), 'out_of_range');
  const addText = (characters: string) => {
    const element = held.at(-1);
    if (element?.children.length === 0) element.content += characters;
  };

  parser.on('error', ({ message }) => {
    throw faultAt(source, here(), message);
  });
  parser.on('doctype', (doctype) => {
    if (!doctype.includes('<!ENTITY')) return;
    const cause = 'it declares an entity of its own, and those are never expanded or fetched';
    throw source.error(cause, text.indexOf('<!ENTITY'));
  });
  parser.on('attribute', () => {
    if (++attributes > MAX_ATTRIBUTES)
      throw refuse(`an element has more than the limit of ${MAX_ATTRIBUTES} attributes`);
  });
  parser.on('opentag', (tag) => {
    attributes = 0;
    if (visitors.length + held.length > MAX_DEPTH)
      throw refuse(`elements are nested deeper than the limit of ${MAX_DEPTH}`);
    const element = new Element(tag.name, tag.attributes, text.lastIndexOf('<', here()));
    const parent = held.at(-1);
    elements = parent ? elements + 1 : 0;
    if (elements > MAX_ELEMENTS)
      throw refuse(`an element holds more than the limit of ${MAX_ELEMENTS} others`);
    parent?.children.push(element);
    const visitor = parent ? undefined : visitors.at(-1)!.enter?.(element);
    if (visitor) visitors.push(visitor);
    else held.push(element);
  });
  parser.on('closetag', ({ name, isSelfClosing }) => {
    // saxes tells of a wrong end tag only after it has closed the element, which would be read in part.
    const at = text.lastIndexOf('<', here());
    if (!isSelfClosing && text.slice(at + 2, here()).trimEnd() !== name)
      throw faultAt(source, at, `the element ${quote(name)} is still open`);
    const element = held.pop();
    if (!element) visitors.pop()!.leave?.();
    else if (held.length === 0) visitors.at(-1)!.take?.(element);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text.slice(start)).close();
}

function faultAt(source: Source, offset: number, message: string): Error {
  if (message !== 'undefined entity.') {
    const cause = printable(message.replace(/\.$/, '').slice(0, 200));
    return source.error(`it is not well-formed XML: ${cause}`, offset);
  }
  const start = source.text.lastIndexOf('&', offset);
  const entity = quote(source.text.slice(start, offset + 1));
  return source.error(`the entity ${entity} is not one of XML's five; write its character`, start);
}
