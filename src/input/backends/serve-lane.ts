// Runs in a lane's worker. Nothing here or below it loads xstate, rxjs or valibot.
import type { MessagePort } from 'node:worker_threads';
import { failureOf } from '../../actors/failure.js';
import { type LaneData, raise } from '../../actors/input-protocol.js';
import { Ring } from '../../actors/ring.js';
import { Batch } from '../records.js';
import type { LaneTask, Outlet } from './source.js';

/** Resolves when it has been stopped or has nothing left to read. */
async function read(task: LaneTask, outlet: Outlet): Promise<void> {
  switch (task.type) {
    case 'evdev':
      return (await import('./evdev/read.js')).readEvdev(task, outlet);
    case 'terminal':
      return (await import('./terminal/read.js')).readTerminal(task, outlet);
    default:
      return (await import('./relay.js')).relayChild(task, outlet);
  }
}

export async function serveLane(data: LaneData<LaneTask>, port: MessagePort): Promise<void> {
  const ring = new Ring(data.ring);
  const publish = (values: Float64Array, records: number) => {
    ring.write(values, records);
    raise(data.bell);
  };
  const report: Outlet['report'] = (message) => port.postMessage(message);
  // A wait for the stop flag does not hold the thread open by itself.
  port.ref();
  try {
    await read(data.task, { batch: new Batch(publish), publish, report, stop: data.stop });
  } catch (error) {
    report({ type: 'failed', failure: failureOf(error) });
  }
  port.unref();
}
