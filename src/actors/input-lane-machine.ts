// Supervises one lane's worker. A first start that fails is the caller's to hear of. A worker that
// fails later is reported and replaced, a few times.
import { assign, fromPromise, setup } from 'xstate';
import { asGroovelogError, GroovelogError } from '../errors.js';

const MAX_RESTARTS = 3;
const PAUSE_MS = 250;

export interface LaneWork {
  /** Starts a worker, and resolves when it is reading. */
  start(): Promise<void>;
  /** Settles as the latest worker does. It resolves when there is nothing left to read. */
  ended(): Promise<void>;
  /** Ends the latest worker. It never fails. */
  stop(): Promise<void>;
  report(error: GroovelogError): void;
}

interface Context {
  work: LaneWork;
  restarts: number;
  error?: unknown;
}

function reportFailure({ work, restarts, error }: Context): void {
  const { code, message } = asGroovelogError(error);
  const next = restarts < MAX_RESTARTS ? 'starting it again' : 'giving up';
  work.report(new GroovelogError(code, `${message}; ${next}`));
}

const work = ({ context }: { context: Context }) => context.work;

export const laneMachine = setup({
  types: {} as { input: LaneWork; context: Context; events: { type: 'stop' } },
  actors: {
    start: fromPromise<void, LaneWork>(({ input }) => input.start()),
    ended: fromPromise<void, LaneWork>(({ input }) => input.ended()),
    stop: fromPromise<void, LaneWork>(({ input }) => input.stop()),
  },
  actions: { remember: assign(({ event }) => ({ error: (event as { error?: unknown }).error })) },
}).createMachine({
  id: 'lane',
  context: ({ input }) => ({ work: input, restarts: 0 }),
  initial: 'starting',
  on: { stop: '.stopping' },
  states: {
    starting: {
      invoke: {
        src: 'start',
        input: work,
        onDone: 'running',
        onError: [
          { guard: ({ context }) => context.restarts > 0, target: 'failed', actions: 'remember' },
          { target: 'refused', actions: 'remember' },
        ],
      },
    },
    running: {
      invoke: {
        src: 'ended',
        input: work,
        onDone: 'ended',
        onError: { target: 'failed', actions: 'remember' },
      },
    },
    failed: {
      entry: ({ context }) => reportFailure(context),
      always: { guard: ({ context }) => context.restarts === MAX_RESTARTS, target: 'ended' },
      after: {
        [PAUSE_MS]: {
          target: 'starting',
          actions: assign({ restarts: ({ context }) => context.restarts + 1 }),
        },
      },
    },
    stopping: { on: { stop: {} }, invoke: { src: 'stop', input: work, onDone: 'ended' } },
    refused: { type: 'final' },
    ended: { type: 'final' },
  },
});
