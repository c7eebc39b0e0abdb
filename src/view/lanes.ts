// Lays a history out in lanes, newest first. A lane waits for one commit, and no two lanes wait for the
// same: a line joins its parent's lane as soon as there is one, which keeps the graph narrow.
import type { Link } from './page/protocol.js';

/** Passes one commit, and updates `lanes`. The links are the lines that leave it or bend below it. */
export function advance<Id>(
  lanes: (Id | undefined)[],
  id: Id,
  parents: readonly Id[],
): { own: number; links: Link[] } {
  const laneFor = (wanted: Id) =>
    [lanes.indexOf(wanted), lanes.indexOf(undefined), lanes.length].find((lane) => lane >= 0)!;
  const own = laneFor(id);
  const links: Link[] = [];
  lanes[own] = undefined;
  for (const parent of parents) {
    let target = !lanes.includes(parent) && lanes[own] === undefined ? own : laneFor(parent);
    // Of two lanes that meet, the left one goes on, so that long lines drift left.
    if (target > own && lanes[target] === parent && parents.length === 1) {
      links.push([target, own]);
      [lanes[target], target] = [undefined, own];
    }
    links.push([own, target]);
    lanes[target] = parent;
  }
  while (lanes.length > 0 && lanes.at(-1) === undefined) lanes.pop();
  return { own, links };
}
