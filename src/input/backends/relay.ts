// Runs in a worker, and moves a child process's records to the ring. They carry the child's timestamps.
import { InputChild } from '../../actors/input-child.js';
import { raised } from '../../actors/input-protocol.js';
import { RECORD_BYTES, WIDTH } from '../records.js';
import type { MidiInputTask, Outlet, UiohookTask } from './source.js';
import { START_ADVICE } from './uiohook/backend.js';

const BUFFER_RECORDS = 256;

/**
 * Gives a function that takes a stream's bytes, however they are cut, and publishes whole records.
 * Exported so that a test can choose the cuts.
 */
export function reassembling(publish: Outlet['publish']): (chunk: Buffer) => void {
  const values = new Float64Array(BUFFER_RECORDS * WIDTH);
  const bytes = new Uint8Array(values.buffer);
  let filled = 0;
  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      while (at < chunk.length && filled < bytes.length) bytes[filled++] = chunk[at++]!;
      const records = Math.floor(filled / RECORD_BYTES);
      publish(values, records);
      bytes.copyWithin(0, records * RECORD_BYTES, filled);
      filled -= records * RECORD_BYTES;
    }
  };
}

export async function relayChild(task: UiohookTask | MidiInputTask, outlet: Outlet): Promise<void> {
  const child = new InputChild(task, {
    label: task.type === 'uiohook' ? 'the uiohook backend' : 'the MIDI input',
    advice: task.type === 'uiohook' ? START_ADVICE : undefined,
    onReport: outlet.report,
    onRecords: reassembling(outlet.publish),
  });
  void raised(outlet.stop, 0).then(() => child.stop());
  await child.started;
  outlet.report({ type: 'started' });
  await child.ended;
}
