import type { MixRow, MixRowOf, Stored } from '../events/rows.js';

export type DeckRow = Stored<Exclude<MixRow, { type: 'tempo' }>>;

/** The rows that say what a deck plays and from where. The rest are its effects and moves. */
export const TRANSPORT = new Set(['load', 'unload', 'pause', 'cue']);

/** One music's stay on a deck. */
export interface Play {
  readonly load: Stored<MixRowOf<'load'>>;
  unload?: Stored<MixRowOf<'unload'>>;
  /** The deck's other rows that start during the stay, in order. */
  readonly rows: DeckRow[];
}

/** What happens on one deck. */
export interface DeckRows {
  readonly deck: number;
  readonly plays: Play[];
  /** Rows that fit no stay: a load on a loaded deck, or anything else on an empty one. */
  readonly strays: DeckRow[];
}

/**
 * Sorts ordered rows into decks, and each deck's into plays. On one beat, the deck is first
 * unloaded, then loaded, and then the other rows act, whatever order they were added in.
 */
export function groupByDeck(rows: readonly Stored<MixRow>[]): DeckRows[] {
  const byDeck = new Map<number, DeckRow[]>();
  for (const row of rows) {
    if (row.type === 'tempo') continue;
    const own = byDeck.get(row.deck);
    if (own) own.push(row);
    else byDeck.set(row.deck, [row]);
  }
  return [...byDeck].sort(([a], [b]) => a - b).map(([deck, own]) => groupPlays(deck, own));
}

const rank = ({ type }: DeckRow) => (type === 'unload' ? 0 : type === 'load' ? 1 : 2);

function groupPlays(deck: number, rows: DeckRow[]): DeckRows {
  const plays: Play[] = [];
  const strays: DeckRow[] = [];
  let current: Play | undefined;
  for (const row of rows.sort((a, b) => a.at - b.at || rank(a) - rank(b))) {
    if (row.type === 'load' && !current) {
      const early = strays.at(-1);
      // An unload that found the deck empty on this very beat ends this play, which has no length.
      if (early?.type === 'unload' && early.at === row.at) {
        strays.pop();
        plays.push({ load: row, unload: early, rows: [] });
      } else {
        plays.push((current = { load: row, rows: [] }));
      }
    } else if (row.type === 'load' || !current) {
      strays.push(row);
    } else if (row.type === 'unload') {
      current.unload = row;
      current = undefined;
    } else {
      current.rows.push(row);
    }
  }
  return { deck, plays, strays };
}
