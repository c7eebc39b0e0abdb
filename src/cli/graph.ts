// Draws a history beside its commits, newest first. A lane waits for one commit, and no two lanes wait
// for the same: a line joins its parent's lane as soon as there is one, which keeps the graph narrow.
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
  const laneFor = (id: string) =>
    [lanes.indexOf(id), lanes.indexOf(undefined), lanes.length].find((lane) => lane >= 0)!;

  for (const commit of commits) {
    const own = laneFor(commit.id);
    lanes[own] = commit.id;
    const marks = lanes.map((id, lane) =>
      lane === own ? (id === head ? '@' : '*') : id ? '│' : ' ',
    );
    yield `${marks.join(' ')}  ${label(commit)}`;

    const cells: number[] = lanes.map((id) => (id ? UP : 0));
    lanes[own] = undefined;
    for (const parent of commit.parents) {
      let target = !lanes.includes(parent) && !lanes[own] ? own : laneFor(parent);
      // Of two lanes that meet, the left one goes on, so that long lines drift left.
      const isTakenOver = target > own && lanes[target] === parent && commit.parents.length === 1;
      for (let lane = Math.min(own, target); lane < Math.max(own, target); lane++) {
        cells[lane]! |= RIGHT;
        cells[lane + 1] = (cells[lane + 1] ?? 0) | LEFT;
      }
      if (isTakenOver) [lanes[target], target] = [undefined, own];
      lanes[target] = parent;
    }
    if (cells.some((cell) => cell & RIGHT)) {
      yield cells
        .map((cell, lane) => GLYPHS[cell | (lanes[lane] ? DOWN : 0)]! + (cell & RIGHT ? '─' : ' '))
        .join('')
        .trimEnd();
    }
    while (lanes.length > 0 && !lanes.at(-1)) lanes.pop();
  }
}
