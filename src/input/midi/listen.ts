// Runs in the child process, and passes on each port's bytes. The library gives only the time since
// the previous message, so they are stamped on arrival.
import { failureOf } from '../../actors/failure.js';
import type { Report } from '../../actors/input-protocol.js';
import { now } from '../../time/now.js';
import type { MidiInputTask } from '../backends/source.js';
import { type Batch, LOST, MIDI, MIDI_BYTES } from '../records.js';
import { connect, createPort } from './driver.js';

export function listenToMidi(
  task: MidiInputTask,
  batch: Batch,
  report: (report: Report) => void,
): void {
  task.ports.forEach((choice, place) => {
    const port = createPort(task.driver, 'Input');
    port.ignoreTypes(false, true, true);
    port.on('messageBuffer', (_delta, bytes) => {
      batch.time = now();
      for (let at = 0; at < bytes.length; at += MIDI_BYTES) {
        const count = Math.min(MIDI_BYTES, bytes.length - at);
        let packed = 0;
        for (let i = count - 1; i >= 0; i--) packed = packed * 256 + bytes[at + i]!;
        batch.add(MIDI, place, count, packed);
      }
      batch.commit();
    });
    connect(port, choice, (error) => {
      batch.time = now();
      batch.add(LOST, place);
      batch.commit();
      report({ type: 'problem', failure: failureOf(error) });
    });
  });
}
