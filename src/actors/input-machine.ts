// The life of an input: configuring, ready, running, dead. Events do not pass through this machine.
import { fromPromise, setup } from 'xstate';

export interface InputWork {
  /** Starts the lanes. If it fails, it leaves nothing running. */
  start(): Promise<void>;
  /** Ends whatever runs or is starting. It never fails. */
  stop(): Promise<void>;
}

export const inputMachine = setup({
  types: {} as {
    input: InputWork;
    context: InputWork;
    events: { type: 'configure' | 'run' | 'close' };
  },
  actors: {
    start: fromPromise<void, InputWork>(({ input }) => input.start()),
    stop: fromPromise<void, InputWork>(({ input }) => input.stop()),
  },
}).createMachine({
  id: 'input',
  context: ({ input }) => input,
  initial: 'configuring',
  states: {
    configuring: { on: { configure: 'ready', close: 'dead' } },
    ready: { on: { configure: 'ready', run: 'running', close: 'dead' } },
    running: {
      on: { close: 'dead' },
      initial: 'starting',
      states: {
        starting: {
          invoke: {
            src: 'start',
            input: ({ context }) => context,
            onDone: 'listening',
            onError: '#input.ready',
          },
        },
        listening: {},
      },
    },
    dead: {
      initial: 'stopping',
      states: {
        stopping: { invoke: { src: 'stop', input: ({ context }) => context, onDone: 'stopped' } },
        stopped: {},
      },
    },
  },
});
