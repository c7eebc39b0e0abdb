// Entry point of a live-coding language's thread.
import { parentPort, workerData } from 'node:worker_threads';
import type { LanguageData } from '../src/live/thread/protocol.js';
import { serveLanguage } from '../src/live/thread/serve.js';

serveLanguage(workerData as LanguageData, parentPort!);
