// Entry point of a player's audio thread.
import { parentPort, workerData } from 'node:worker_threads';
import type { Setup } from '../src/player/protocol.js';
import { AudioThread } from '../src/player/thread/audio-thread.js';

new AudioThread(parentPort!, workerData as Setup);
