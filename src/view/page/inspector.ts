// The fields of the selected row, as they are at the moment that is shown.
import { canEdit, editNote } from './commands.js';
import { button, byId, make, setText } from './dom.js';
import { figure } from './format.js';
import type { FoundRow } from './protocol.js';
import { Resource } from './server.js';
import { onUpdate, state, viewpoint } from './state.js';

/** Null where the moment has no such row. */
export const selected = new Resource<FoundRow | null>('row');

export function showInspector(): void {
  let drawn: typeof selected.value;
  button('delete').onclick = () => void editNote({ type: 'delete', id: state.selection!.id });
  onUpdate(() => {
    const { selection } = state;
    selected.want(
      selection && {
        ...viewpoint(),
        id: selection.id,
        removed: selection.isRemoved ? 1 : undefined,
      },
    );
    const found = selected.value;
    button('delete').hidden = found?.timeline !== 'notes' || selection!.isRemoved || !canEdit();
    const removed = selection?.isRemoved ? ', removed' : '';
    const absent = found === null ? `${selection!.id} is not there at this event` : '';
    setText(
      'row-summary',
      found ? `${found.row.type} at beat ${figure(found.row.at)}${removed}` : absent,
    );
    if (found === drawn) return;
    drawn = found;
    const fields = Object.entries(found?.row ?? {});
    byId('fields').replaceChildren(
      ...fields.flatMap(([name, value]) => [make('dt', '', name), make('dd', '', describe(value))]),
    );
  });
}

function describe(value: unknown): string {
  if (typeof value === 'string') return value;
  const { shape, points } = value as { shape?: string; points?: number[] };
  return points ? `${shape}: ${points.join(', ')}` : JSON.stringify(value);
}
