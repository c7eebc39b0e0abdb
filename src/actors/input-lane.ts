import { type Actor, createActor, waitFor } from 'xstate';
import { asGroovelogError, type GroovelogError } from '../errors.js';
import { laneMachine } from './input-lane-machine.js';
import type { LaneData } from './input-protocol.js';
import { InputThread } from './input-thread.js';

export interface LaneOwner {
  /** Something went wrong, and the worker goes on. */
  onProblem(error: GroovelogError): void;
  /** The worker has gone, so nothing will release what it holds. */
  onFailure(error: GroovelogError): void;
}

/** A supervised worker that fills one ring. It starts when it is made. */
export class InputLane {
  readonly #actor: Actor<typeof laneMachine>;
  #thread: InputThread | undefined;
  #keepsAlive = true;

  constructor(data: Omit<LaneData<unknown>, 'stop'>, owner: LaneOwner) {
    this.#actor = createActor(laneMachine, {
      input: {
        start: async () => {
          this.#thread = new InputThread(data, (error) => owner.onProblem(error));
          this.#thread.keepProgramAlive(this.#keepsAlive);
          await this.#thread.started;
        },
        ended: () => this.#thread!.ended,
        stop: async () => this.#thread?.stop(),
        report: (error) => owner.onFailure(error),
      },
    }).start();
  }

  /** Resolves once the first worker is reading, or the lane has been stopped. */
  async started(): Promise<void> {
    const { value, context } = await waitFor(this.#actor, ({ value }) => value !== 'starting');
    if (value === 'refused') throw asGroovelogError(context.error);
  }

  keepProgramAlive(isKept: boolean): void {
    this.#keepsAlive = isKept;
    this.#thread?.keepProgramAlive(isKept);
  }

  async stop(): Promise<void> {
    if (this.#actor.getSnapshot().status === 'active') this.#actor.send({ type: 'stop' });
    await waitFor(this.#actor, ({ status }) => status === 'done');
  }
}
