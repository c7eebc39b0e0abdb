// The lists of changes and of lint problems. Each of their rows leads to its place in the arrangement.
import { reveal } from './commands.js';
import { byId, make, setText } from './dom.js';
import { count, shortId } from './format.js';
import { List } from './list.js';
import type { ChangeItem, Changes, ProblemItem } from './protocol.js';
import { onUpdate, shown, state, viewpoint } from './state.js';

export function showChanges(): void {
  const list = new List<ChangeItem, Changes>({
    name: 'changes',
    rowHeight: 22,
    fill: ({ change, text }) => [
      Object.assign(make('span', `sign ${change}`, change === 'added' ? '+' : '−'), {
        ariaLabel: change,
      }),
      Object.assign(make('span', 'text', text), { title: text }),
    ],
    onChoose: ({ id, change }) =>
      id !== undefined && reveal({ id, isRemoved: change === 'removed' }),
  });
  let summarized: Changes | undefined;
  onUpdate(() => {
    list.resize(list.resource.value?.total ?? 0);
    list.show(state.base === undefined ? undefined : viewpoint());
    const changes = list.resource.value;
    list.element.dataset.hint = changes
      ? 'The two commits have the same rows.'
      : 'Choose a commit, and Shift-click another, to see what differs.';
    if (changes === summarized) return;
    summarized = changes;
    list.mark(undefined);
    if (!changes) list.resize(0);
    const { from, to, added, removed } = changes ?? {};
    byId('changes-summary').replaceChildren(
      ...(changes
        ? [
            `${shortId(from!)} → ${shortId(to!)} `,
            make('b', 'added', `+${count(added!)}`),
            ' ',
            make('b', 'removed', `−${count(removed!)}`),
          ]
        : []),
    );
  });
}

export function showProblems(): void {
  const list = new List<ProblemItem>({
    name: 'problems',
    rowHeight: 42,
    restMs: 400,
    fill: ({ severity, rule, message }) => [
      Object.assign(make('span', `sign ${severity}`, severity === 'error' ? '●' : '▲'), {
        ariaLabel: severity,
      }),
      Object.assign(make('span', 'text', message), { title: `${rule}: ${message}` }),
    ],
    onChoose: ({ rowId }) => rowId !== undefined && reveal({ id: rowId, isRemoved: false }),
  });
  let at = 0;
  onUpdate(() => {
    // Lint reads the whole project, which would hold the slider back.
    if (!state.isScrubbing) at = shown();
    const total = list.resource.value?.total;
    list.resize(total ?? 0);
    list.show({ at });
    list.element.dataset.hint = total === undefined ? 'Checking…' : 'Lint finds nothing wrong.';
    setText('problems-summary', total ? count(total) : '');
  });
}
