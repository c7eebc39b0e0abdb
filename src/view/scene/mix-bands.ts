// Lays the mix out: the tempo, and then each deck with a lane for its music and one for each effect.
import type { Beats, MixRow, Stored } from '../../index.js';
import { groupByDeck, type Play, TRANSPORT } from '../../mix/plays.js';
import { TempoMap } from '../../time/tempo-map.js';
import { byPlace, type Difference } from '../past.js';
import type { Band, Placed } from './band.js';

type Row = Stored<MixRow>;

/** For a mix that has no tempo at its start, as while it is being made. */
const USUAL_BPM = 120;
/** How much is drawn of a load that has no unload yet. */
const OPEN_BEATS: Beats = 64;

export const endOf = ({ load, unload, rows }: Play): Beats =>
  unload?.at ?? (rows.at(-1) ?? load).at + OPEN_BEATS;

export function layOutMix(current: Iterable<Row>, { added, removed }: Difference<Row>) {
  const rows = [...current].sort(byPlace);
  const decks = groupByDeck(rows);
  const [fresh, gone] = [new Set(added.map(({ id }) => id)), new Set(removed)];
  const placed = spansOf(rows, decks);
  for (const each of placed) if (fresh.has(each.row.id)) each.change = 'added';
  if (gone.size > 0) {
    // How long a removed row lasted depends on the rows that it had around it.
    const before = [...rows.filter(({ id }) => !fresh.has(id)), ...gone].sort(byPlace);
    for (const each of spansOf(before)) {
      if (gone.has(each.row as Row)) placed.push({ ...each, change: 'removed' });
    }
  }

  const groups = new Map<number, Placed[]>([[-1, []]]);
  for (const each of placed) {
    const deck = 'deck' in each.row ? each.row.deck : -1;
    if (!groups.has(deck)) groups.set(deck, []);
    groups.get(deck)!.push(each);
  }
  const plays = new Map(decks.map((each) => [each.deck, each.plays]));
  const bands = [...groups]
    .sort(([a], [b]) => a - b)
    .map(([deck, own]) =>
      deck < 0 ? tempoBand(own) : { ...deckBand(deck, own), plays: plays.get(deck) },
    );
  const tempos = rows.filter((row) => row.type === 'tempo');
  return { bands, tempo: new TempoMap([{ at: 0, bpm: tempos[0]?.bpm ?? USUAL_BPM }, ...tempos]) };
}

/** `rows` are in order. The last tempo holds for ever. */
function spansOf(rows: Row[], decks = groupByDeck(rows)): Placed[] {
  const tempos = rows.filter((row) => row.type === 'tempo');
  const placed: Placed[] = tempos.map((row, i) => ({
    row,
    lane: 0,
    until: tempos[i + 1]?.at ?? Infinity,
  }));
  const place = (row: Row & { until?: Beats }, end: Beats) =>
    placed.push({ row, lane: 0, until: row.until ?? (TRANSPORT.has(row.type) ? row.at : end) });
  for (const { plays, strays } of decks) {
    for (const play of plays) {
      const { load, unload, rows: own } = play;
      const end = endOf(play);
      placed.push({ row: load, lane: 0, until: end });
      for (const row of unload ? [...own, unload] : own) place(row, end);
    }
    for (const row of strays) place(row, row.at);
  }
  return placed;
}

function tempoBand(placed: Placed[]): Band {
  const bpms = placed.map(({ row }) => (row as { bpm: number }).bpm).sort((a, b) => a - b);
  const section = { key: 'tempo', kind: 'tempo' as const, name: 'Tempo', lanes: [{ label: '' }] };
  return { section, placed, range: [bpms[0] ?? 0, bpms.at(-1) ?? 0] };
}

function deckBand(deck: number, placed: Placed[]): Band {
  const names = placed.map(({ row }) => laneOf(row as Row));
  const labels = [...new Set(['', ...names])].sort();
  for (const [i, each] of placed.entries()) each.lane = labels.indexOf(names[i]!);
  const lanes = labels.map((label) => ({ label }));
  return { section: { key: `deck ${deck}`, kind: 'deck', name: `Deck ${deck}`, lanes }, placed };
}

function laneOf(row: Row): string {
  if (TRANSPORT.has(row.type)) return '';
  if (row.type === 'volume') return row.stage ?? 'fader';
  if (row.type === 'eq') return `eq ${row.band}`;
  return row.type === 'filter' ? row.mode : row.type;
}
