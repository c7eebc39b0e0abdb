// What a score says of itself before its music.
import type { ScoreMetadata } from '../../model.js';
import type { Element } from './xml.js';

export class Header {
  /** The texts of each element or type of credit, by its name. */
  readonly #stated = new Map<string, string[]>();
  readonly #printed = new Map<string, string[]>();

  /** Takes any child of the root. */
  take(element: Element): void {
    if (element.name === 'credit') {
      const words = element.all('credit-words').map(({ text }) => text);
      add(this.#printed, kindOfCredit(element), words.join(' ').trim());
    } else if (element.name === 'movement-title') add(this.#stated, element.name, element.text);
    else if (element.name === 'work' || element.name === 'identification')
      for (const { name, text } of element.children) add(this.#stated, name, text);
  }

  /** A movement's title is the title, and its work is then the collection. Credits fill what is missing. */
  get metadata(): ScoreMetadata {
    const textsOf = (name: string) => this.#stated.get(name) ?? this.#printed.get(name);
    const work = textsOf('work-title')?.[0];
    const title = textsOf('movement-title')?.[0] ?? work ?? textsOf('title')?.[0];
    const creators = textsOf('creator');
    const rights = textsOf('rights');
    return {
      ...(title && { title }),
      ...(creators && { creators }),
      ...(rights && { copyright: [...new Set(rights)].join('\n') }),
      ...(work && work !== title && { collection: work }),
    };
  }
}

function kindOfCredit(credit: Element): string {
  const type = credit.child('credit-type')?.text ?? '';
  return ['composer', 'lyricist', 'arranger'].includes(type) ? 'creator' : type;
}

function add(texts: Map<string, string[]>, name: string, text: string): void {
  if (text && !texts.get(name)?.push(text)) texts.set(name, [text]);
}
