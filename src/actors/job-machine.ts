// One job's life: it waits for a worker and runs; if the worker dies, it runs once more on another.
// A cancelled job is first asked to stop, so that it can close its files, and only then killed.
import { assign, fromCallback, fromPromise, setup } from 'xstate';
import { GroovelogError, reasonOf } from '../errors.js';
import {
  CANCELLED,
  DONE,
  type JobReply,
  type JobRequest,
  type Progress,
  TOTAL,
} from './job-protocol.js';

const MAX_ATTEMPTS = 2;
const PROGRESS_INTERVAL_MS = 50;
const GRACE_MS = 2000;

export interface JobInput {
  request: JobRequest;
  /** Names the job in an error: "the mixdown". */
  label: string;
  /** Sends the request to a worker. Rejects if the worker dies; `signal` kills it. */
  attempt(signal: AbortSignal): Promise<JobReply>;
  onProgress(progress: Progress): void;
}

export type JobOutcome = { ok: true; value: unknown } | { ok: false; error: unknown };

interface Context {
  job: JobInput;
  attempts: number;
  /** Once it is set, by a cancellation or by the end, it stands. */
  outcome?: JobOutcome;
}

type JobEvent = { type: 'start' } | { type: 'cancel'; reason: unknown };

function outcomeOf(reply: JobReply): JobOutcome {
  if (reply.ok) return reply;
  const error = new GroovelogError(reply.code, reply.message);
  if (reply.code === 'internal_error') error.stack = reply.stack;
  return { ok: false, error };
}

function deathOf({ label }: JobInput, cause: unknown): JobOutcome {
  const message = `${label} failed: its worker died twice (${reasonOf(cause)})`;
  return { ok: false, error: new GroovelogError('backend_error', message, { cause }) };
}

export const jobMachine = setup({
  types: {} as { input: JobInput; context: Context; events: JobEvent; output: JobOutcome },
  actors: {
    attempt: fromPromise<JobReply, JobInput>(({ input, signal }) => input.attempt(signal)),
    progress: fromCallback<JobEvent, JobInput>(({ input }) => {
      const read = (slot: number) => Number(Atomics.load(input.request.control, slot));
      let reported = 0;
      const poll = () => {
        const done = read(DONE);
        // A second attempt starts again from 0, but progress never goes back.
        if (done > reported) input.onProgress({ done: (reported = done), total: read(TOTAL) });
      };
      const timer = setInterval(poll, PROGRESS_INTERVAL_MS);
      return () => {
        clearInterval(timer);
        poll();
      };
    }),
  },
  actions: {
    cancel: assign(({ context, event }) => {
      Atomics.store(context.job.request.control, CANCELLED, 1n);
      return event.type === 'cancel'
        ? { outcome: { ok: false as const, error: event.reason } }
        : {};
    }),
  },
}).createMachine({
  id: 'job',
  context: ({ input }) => ({ job: input, attempts: 0 }),
  initial: 'queued',
  states: {
    queued: { on: { start: 'active', cancel: { target: 'ended', actions: 'cancel' } } },
    active: {
      invoke: { src: 'progress', input: ({ context }) => context.job },
      initial: 'attempting',
      states: {
        attempting: {
          entry: assign({ attempts: ({ context }) => context.attempts + 1 }),
          invoke: {
            src: 'attempt',
            input: ({ context }) => context.job,
            onDone: {
              target: '#job.ended',
              actions: assign({
                outcome: ({ context, event }) => context.outcome ?? outcomeOf(event.output),
              }),
            },
            onError: [
              {
                guard: ({ context }) => !context.outcome && context.attempts < MAX_ATTEMPTS,
                target: 'attempting',
                reenter: true,
              },
              {
                target: '#job.ended',
                actions: assign({
                  outcome: ({ context, event }) =>
                    context.outcome ?? deathOf(context.job, event.error),
                }),
              },
            ],
          },
          initial: 'running',
          states: {
            running: { on: { cancel: { target: 'stopping', actions: 'cancel' } } },
            stopping: { after: { [GRACE_MS]: '#job.ended' } },
          },
        },
      },
    },
    ended: { type: 'final' },
  },
  output: ({ context }) => context.outcome!,
});
