// Draws a history beside its commits, newest first.
import { advance } from '../view/lanes.js';

interface Linked {
  id: string;
  parents: string[];
}

const UP = 1;
const DOWN = 2;
const LEFT = 4;
const RIGHT = 8;
/** By the sum of the directions in which a cell connects. */
const GLYPHS = ' │││─╯╮┤─╰╭├─┴┬┼';

export function* drawGraph<T extends Linked>(
  commits: Iterable<T>,
  head: string,
  label: (commit: T) => string,
): Generator<string> {
  const lanes: (string | undefined)[] = [];
  for (const commit of commits) {
    const isBusy = lanes.map((id) => id !== undefined);
    const { own, links } = advance(lanes, commit.id, commit.parents);
    isBusy[own] = true;
    const mark = commit.id === head ? '@' : '*';
    const marks = isBusy.map((busy, lane) => (lane === own ? mark : busy ? '│' : ' '));
    yield `${marks.join(' ')}  ${label(commit)}`;

    const cells: number[] = isBusy.map((busy) => (busy ? UP : 0));
    for (const [from, to] of links) {
      for (let lane = Math.min(from, to); lane < Math.max(from, to); lane++) {
        cells[lane]! |= RIGHT;
        cells[lane + 1] = (cells[lane + 1] ?? 0) | LEFT;
      }
    }
    if (cells.some((cell) => cell & RIGHT)) {
      yield cells
        .map((cell, lane) => GLYPHS[cell | (lanes[lane] ? DOWN : 0)]! + (cell & RIGHT ? '─' : ' '))
        .join('')
        .trimEnd();
    }
  }
}
