// Runs in the child process. Its first message is its task. It ends when it is told to, or when its
// channel closes, which happens however the host ends.
import { writeSync } from 'node:fs';
import { RECORDS_FD } from '../../actors/input-child.js';
import { failureOf } from '../../actors/failure.js';
import type { Report } from '../../actors/input-protocol.js';
import { listenToMidi } from '../midi/listen.js';
import { type MidiOutputTask, type OutputCommand, sendMidi } from '../midi/send.js';
import { Batch, RECORD_BYTES } from '../records.js';
import type { MidiInputTask, UiohookTask } from './source.js';
import { hookDevices } from './uiohook/hook.js';

type Task = UiohookTask | MidiInputTask | MidiOutputTask;

/** An orderly exit would run uiohook's clean-up, which can abort or hang. */
const die = () => void process.kill(process.pid, 'SIGKILL');

function publish(values: Float64Array, records: number): void {
  const length = records * RECORD_BYTES;
  try {
    for (let at = 0; at < length;) at += writeSync(RECORDS_FD, values, at, length - at);
  } catch {
    die();
  }
}

const report = (message: Report) => void process.send!(message, () => {});

export function serveChild(): void {
  let output: ReturnType<typeof sendMidi> | undefined;
  const end = () => {
    try {
      output?.close();
    } finally {
      die();
    }
  };
  const obey = (message: Task | OutputCommand | { type: 'stop' }) => {
    switch (message.type) {
      case 'stop':
        return end();
      case 'send':
      case 'panic':
        return output?.obey(message);
      case 'uiohook':
        hookDevices(message, new Batch(publish));
        break;
      case 'midi-input':
        listenToMidi(message, new Batch(publish), report);
        break;
      case 'midi-output':
        output = sendMidi(message, report);
    }
    report({ type: 'started' });
  };
  process.on('message', obey).on('disconnect', end).on('SIGTERM', end);
  process.on('uncaughtException', (error) => {
    process.send!({ type: 'failed', failure: failureOf(error) } satisfies Report, end);
  });
}
