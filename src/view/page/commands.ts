// What the buttons and the keys do.
import { button, byId, complain, setText, toast } from './dom.js';
import { clamp, shortId } from './format.js';
import { withMoment } from './moment.js';
import type { Access, Action, Outcome } from './protocol.js';
import { send } from './server.js';
import { isWritable, latest, type Selection, shown, state, update } from './state.js';

const BARRED: Record<Access, string> = {
  writable: '',
  held: 'Read-only: another program holds this project. Its edits show here live.',
  'read-only': 'Read-only: the viewer was started with --read-only.',
  'no-token': 'Read-only: open the address that groovelog view printed, with its token.',
};

/** Empty if it can be changed. */
export const whyBarred = (): string =>
  state.isConnected ? BARRED[state.status!.access] : 'Cut off: groovelog view is not running.';

async function act(action: Action): Promise<Outcome | undefined> {
  try {
    if (isWritable()) return await send(action);
    toast(whyBarred());
  } catch (error) {
    complain(error);
  }
  return undefined;
}

/** The newest event means following. */
export function show(sequence: number): void {
  update({ at: sequence >= latest() ? undefined : clamp(sequence, 0, latest()) });
}

export const step = (events: number): void => show(shown() + events);

export async function travel(type: 'undo' | 'redo'): Promise<void> {
  const outcome = await act({ type });
  if (outcome?.isDone) update({ at: undefined });
  else if (outcome) toast(`There is nothing to ${type}.`);
}

export function go(): void {
  withMoment(({ commit: { timeline, sequence } }) => {
    void act({ type: 'go', timeline, commit: sequence }).then(
      (outcome) => outcome && update({ at: undefined }),
    );
  });
}

export function tag(): void {
  if (!isWritable()) return toast(whyBarred());
  withMoment(({ commit: { timeline, sequence, id } }) => {
    const [dialog, name] = [
      byId<HTMLDialogElement>('tag-dialog'),
      byId<HTMLInputElement>('tag-name'),
    ];
    setText('tag-title', `Tag commit ${shortId(id)}`);
    name.value = '';
    button('tag-cancel').onclick = () => dialog.close();
    byId('tag-form').onsubmit = (event) => {
      event.preventDefault();
      dialog.close();
      void act({ type: 'tag', timeline, commit: sequence, name: name.value });
    };
    dialog.showModal();
  });
}

export function toggleComparison(): void {
  if (state.base !== undefined) update({ base: undefined });
  else withMoment(({ commit }) => update({ base: commit.parent ?? 0 }));
}

export function dismiss(): void {
  update(state.selection ? { selection: undefined } : { base: undefined });
}

export const reveal = (selection: Selection): void => update({ selection, shouldReveal: true });

export const canEdit = (): boolean => isWritable() && shown() === latest();

/** Notes change in the present alone. The note is then selected, wherever it has gone. */
export async function editNote(
  action: Extract<Action, { type: 'add' | 'move' | 'delete' }>,
): Promise<void> {
  if (isWritable() && !canEdit()) {
    return toast(
      'This is the past. Press G to carry on from this commit, or L for the latest event.',
    );
  }
  update({ at: isWritable() ? undefined : state.at });
  const outcome = await act(action);
  if (outcome?.id !== undefined) reveal({ id: outcome.id, isRemoved: false });
  else if (outcome) update({ selection: undefined });
}
