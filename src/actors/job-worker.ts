import { type JobRequest, serveJob, type Task } from './job-protocol.js';

/** Makes the function that a worker file exports as `handleJob`. */
export function jobHandler(loadTask: (name: string) => Promise<Task>) {
  return async (request: JobRequest): Promise<unknown> => {
    const [reply, buffers] = await serveJob(loadTask, request);
    if (buffers.length === 0) return reply;
    // Loading all of piscina is a third of a thread's start, and most jobs have no need of it.
    const { move, transferableSymbol, valueSymbol } = await import('piscina');
    const transferable = { [transferableSymbol]: buffers, [valueSymbol]: reply };
    // piscina's types do not know its own symbols.
    return move(transferable as never);
  };
}
