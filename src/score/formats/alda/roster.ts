// Which parts a declaration such as `violin/viola "strings":` means.
import { quote } from '../../../errors.js';
import type { Cursor } from './cursor.js';
import { type AldaInstrument, aldaInstrument } from './instruments.js';
import { MAX_PARTS } from './limits.js';
import { Part } from './part.js';

/** What aliases say of one part. */
interface Naming {
  /** Its instrument, as the text named it. */
  stock: string;
  /** Those that mean it alone. */
  own: Set<string>;
  /** How many mean it, alone or not. */
  count: number;
}

/** The parts of a score, and their aliases. */
export class Roster {
  /** In the order in which they began. */
  readonly parts: Part[] = [];
  readonly #namings: Naming[] = [];
  readonly #aliases = new Map<string, Part[]>();
  readonly #players = new Map<AldaInstrument | undefined, Part[]>();
  readonly #cursor: Cursor;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** Finds the parts, or makes them. */
  declare(names: string[], alias: string | undefined): Part[] {
    const parts = names.length === 1 ? this.#one(names[0]!, alias) : this.#group(names, alias);
    if (alias === undefined) return parts;
    const members = parts.map((part) => {
      const { stock, own } = this.#namings[part.index]!;
      return { part, words: [stock, ...own] };
    });
    this.#name(alias, parts);
    for (const { part, words } of members)
      for (const word of words) this.#name(`${alias}.${word}`, [part]);
    return parts;
  }

  #one(name: string, alias: string | undefined): Part[] {
    const [named, unnamed] = [this.#aliases.get(name), this.#unnamed(name)];
    if (alias !== undefined && named)
      throw this.#cursor.error(`${quote(name)} is an alias, so it cannot be given another`);
    if (alias !== undefined && this.#aliases.has(alias))
      throw this.#cursor.error(`the alias ${quote(alias)} is already in use`);
    const isAmbiguous =
      alias === undefined
        ? this.#playersOf(name).some(({ index }) => this.#namings[index]!.own.size > 0)
        : unnamed.length > 0;
    if (isAmbiguous)
      throw this.#cursor.error(`${quote(name)} cannot have parts both with and without an alias`);
    if (alias !== undefined) return [this.#add(name, alias)];
    return named ?? (unnamed.length > 0 ? unnamed : [this.#add(name)]);
  }

  #group(names: string[], alias: string | undefined): Part[] {
    if (new Set(names).size < names.length)
      throw this.#cursor.error('a group cannot have the same name twice');
    const stock = names.filter((name) => !this.#aliases.has(name));
    for (const name of stock) this.#instrument(name);
    if (stock.length > 0 && stock.length < names.length)
      throw this.#cursor.error('a group cannot have both instruments and aliases');
    if (stock.length > 0 && alias !== undefined) return names.map((name) => this.#add(name));
    const found = names.map((name) => {
      const parts = this.#aliases.get(name) ?? this.#unnamed(name);
      this.#cursor.spend(1 + parts.length);
      return parts;
    });
    return [...new Set(found.flatMap((parts, i) => (parts[0] ? parts : this.#add(names[i]!))))];
  }

  #playersOf(name: string): Part[] {
    const players = this.#players.get(aldaInstrument(name)) ?? [];
    this.#cursor.spend(players.length);
    return players;
  }

  #unnamed(name: string): Part[] {
    return this.#playersOf(name).filter(({ index }) => this.#namings[index]!.count === 0);
  }

  #instrument(name: string): AldaInstrument {
    const instrument = aldaInstrument(name);
    if (!instrument) throw this.#cursor.error(`there is no instrument or alias ${quote(name)}`);
    return instrument;
  }

  #add(stock: string, name = stock): Part {
    const part = new Part(name, this.#instrument(stock), this.parts.length);
    if (this.parts.push(part) > MAX_PARTS) throw this.#cursor.overLimit(MAX_PARTS, 'parts');
    this.#namings.push({ stock, own: new Set(), count: 0 });
    if (!this.#players.get(part.instrument)?.push(part)) this.#players.set(part.instrument, [part]);
    return part;
  }

  /** A group may take an alias that is in use. */
  #name(alias: string, parts: Part[]): void {
    // Each group doubles the dotted names of its members.
    this.#cursor.spend(alias.length + parts.length);
    for (const { index } of this.#aliases.get(alias) ?? []) {
      this.#namings[index]!.count--;
      this.#namings[index]!.own.delete(alias);
    }
    for (const { index } of parts) this.#namings[index]!.count++;
    if (parts.length === 1) this.#namings[parts[0]!.index]!.own.add(alias);
    this.#aliases.set(alias, parts);
  }
}
