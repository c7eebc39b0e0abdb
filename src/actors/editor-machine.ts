// The life of an open project. Commands gather for one turn of the event loop, and are then decided
// and written together. Only a batch passes through this machine; single commands do not.
import { assign, fromPromise, setup } from 'xstate';

export interface EditorInput {
  /** Calls back once the next batch can be written. */
  whenReady(callback: () => void): void;
  /** Gives true if commands are still waiting afterwards. */
  writeBatch(): boolean;
  shutDown(): Promise<void>;
}

interface Context {
  project: EditorInput;
  isClosing: boolean;
}

type EditorEvent = { type: 'submit' | 'ready' | 'close' } | { type: 'written'; more: boolean };

export const editorMachine = setup({
  types: {} as { input: EditorInput; context: Context; events: EditorEvent },
  actors: { shutDown: fromPromise<void, EditorInput>(({ input }) => input.shutDown()) },
}).createMachine({
  id: 'editor',
  context: ({ input }) => ({ project: input, isClosing: false }),
  initial: 'idle',
  // A close waits for the commands that came before it.
  on: { close: { actions: assign({ isClosing: true }) } },
  states: {
    idle: {
      always: { guard: ({ context }) => context.isClosing, target: 'closing' },
      on: { submit: 'gathering' },
    },
    gathering: {
      entry: ({ context, self }) => context.project.whenReady(() => self.send({ type: 'ready' })),
      on: { ready: 'writing' },
    },
    writing: {
      entry: ({ context, self }) =>
        self.send({ type: 'written', more: context.project.writeBatch() }),
      on: { written: [{ guard: ({ event }) => event.more, target: 'gathering' }, 'idle'] },
    },
    closing: {
      invoke: { src: 'shutDown', input: ({ context }) => context.project, onDone: 'closed' },
    },
    closed: { type: 'final' },
  },
});
