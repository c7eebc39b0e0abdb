// Finds the commit that a user means.
import { GroovelogError, quote } from '../errors.js';
import { describe } from '../validate.js';
import { commitHash } from './commit-id.js';
import type { Node } from './history.js';
import type { ProjectState } from './project.js';
import type { TimelineState } from './timeline-state.js';

/** A commit's id, at least four digits of its start, a tag, or the sequence of its event. */
export type CommitRef = string | number;

export function resolveCommit(state: ProjectState, timeline: TimelineState, ref: unknown): Node {
  if ((typeof ref !== 'string' && !Number.isInteger(ref)) || ref === '') {
    throw new GroovelogError(
      'invalid_argument',
      `a commit must be an id or a tag, not ${describe(ref)}`,
    );
  }
  const nodes = matchesIn(timeline, ref as CommitRef);
  if (nodes.length === 1) return nodes[0]!;
  if (nodes.length > 1) {
    const some = nodes.slice(0, 4).map((node) => timeline.idOf(node));
    const message = `commit ${describe(ref)} is ambiguous: it could be ${some.join(' or ')}`;
    throw new GroovelogError('invalid_argument', message);
  }
  const owner = [...state.timelines.values()].find(
    (other) => matchesIn(other, ref as CommitRef).length > 0,
  );
  const hint = owner ? `; it belongs to ${quote(owner.name)}` : '';
  throw new GroovelogError(
    'not_found',
    `${quote(timeline.name)} has no commit or tag ${describe(ref)}${hint}`,
  );
}

/** A whole id comes before a tag, and a tag before the start of an id. */
function matchesIn(timeline: TimelineState, ref: CommitRef): Node[] {
  const { history, seed, tags } = timeline;
  const exact =
    typeof ref === 'number'
      ? history.find(ref)
      : (timeline.find(ref.toLowerCase()) ?? tags.get(ref));
  if (exact !== undefined) return [exact];
  if (typeof ref === 'number' || !/^[0-9a-f]{4,15}$/i.test(ref)) return [];

  const digits = ref.slice(0, 8);
  const [wanted, shift] = [parseInt(digits, 16), 32 - 4 * digits.length];
  const nodes: Node[] = [];
  for (let node = 0; node < history.length; node++) {
    const hash = commitHash(seed, history.sequenceOf(node), history.timeOf(node));
    if (hash >>> shift === wanted && timeline.idOf(node).startsWith(ref.toLowerCase()))
      nodes.push(node);
  }
  return nodes;
}
