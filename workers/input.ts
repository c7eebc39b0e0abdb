// Entry point of an input lane's thread.
import { parentPort, workerData } from 'node:worker_threads';
import type { LaneData } from '../src/actors/input-protocol.js';
import { serveLane } from '../src/input/backends/serve-lane.js';
import type { LaneTask } from '../src/input/backends/source.js';

await serveLane(workerData as LaneData<LaneTask>, parentPort!);
