// The life of a player. Its worker is started with it and ended with it; a lost device is opened again
// by the next `play`. No block and no control of the sound passes through this machine.
import { assign, fromPromise, setup } from 'xstate';

export interface PlayerInput {
  /** Starts the worker and its output, and makes the track ready. */
  start(): Promise<void>;
  /** Opens the output again. */
  restart(): Promise<void>;
  /** Never rejects. */
  stop(): Promise<void>;
}

interface Context {
  player: PlayerInput;
  /** Why it last failed. */
  error?: unknown;
}

type PlayerEvent =
  { type: 'play' | 'pause' | 'end' | 'restart' | 'close' } | { type: 'fail'; error: unknown };

const step = (name: keyof PlayerInput) =>
  fromPromise<void, PlayerInput>(({ input }) => input[name]());

export const playerMachine = setup({
  types: {} as { input: PlayerInput; context: Context; events: PlayerEvent },
  actors: { start: step('start'), restart: step('restart'), stop: step('stop') },
  actions: { blame: assign({ error: ({ event }) => (event as { error?: unknown }).error }) },
}).createMachine({
  id: 'player',
  context: ({ input }) => ({ player: input }),
  initial: 'starting',
  on: { close: '.closing', fail: { target: '.failed', actions: 'blame' } },
  states: {
    starting: {
      invoke: {
        src: 'start',
        input: ({ context }) => context.player,
        onDone: 'paused',
        onError: { target: 'failed', actions: 'blame' },
      },
    },
    paused: { on: { play: 'playing', end: 'ended' } },
    playing: { on: { pause: 'paused', end: 'ended' } },
    ended: { on: { play: 'playing', pause: 'paused' } },
    failed: { on: { restart: 'restarting', fail: {} } },
    restarting: {
      invoke: {
        src: 'restart',
        input: ({ context }) => context.player,
        onDone: 'paused',
        onError: { target: 'failed', actions: 'blame' },
      },
    },
    closing: {
      on: { close: {}, fail: {} },
      invoke: { src: 'stop', input: ({ context }) => context.player, onDone: 'closed' },
    },
    closed: { type: 'final' },
  },
});
