// Runs in the child process, where a busy host cannot make a message late. It remembers what sounds,
// so that no note outlasts the host.
import { failureOf } from '../../actors/failure.js';
import type { Report } from '../../actors/input-protocol.js';
import { GroovelogError, quote, reasonOf } from '../../errors.js';
import { Cc, CONTROLLER, NOTE_OFF, NOTE_ON } from '../../score/formats/midi/messages.js';
import type { Microseconds } from '../../time/units.js';
import type { PortChoice } from '../options.js';
import { connect, createPort } from './driver.js';
import { Schedule } from './schedule.js';

export interface MidiOutputTask {
  readonly type: 'midi-output';
  readonly driver: string;
  readonly port: PortChoice;
}

export type OutputCommand =
  | { readonly type: 'send'; readonly bytes: number[]; readonly time: Microseconds }
  | { readonly type: 'panic' };

export function sendMidi(task: MidiOutputTask, report: (report: Report) => void) {
  const port = createPort(task.driver, 'Output');
  const complain = (error: unknown) => report({ type: 'problem', failure: failureOf(error) });
  /** The message that ends each note or pedal that is down, by its first two bytes. */
  const endings = new Map<number, number[]>();
  let isFailing = false;
  let done = 0;
  let progress: NodeJS.Immediate | undefined;

  const write = (bytes: number[]) => {
    const [status = 0, first = 0, second = 0] = bytes;
    const kind = status & 0xf0;
    const isNote = kind === NOTE_ON || kind === NOTE_OFF;
    if (isNote || (kind === CONTROLLER && first === Cc.sustain)) {
      const ending = isNote ? NOTE_OFF | (status & 15) : status;
      if (kind === NOTE_OFF || second === 0) endings.delete(ending * 128 + first);
      else endings.set(ending * 128 + first, [ending, first, 0]);
    }
    try {
      port.sendMessage(bytes);
      isFailing = false;
    } catch (error) {
      const message = `cannot send to the MIDI port ${quote(task.port.id)} (${reasonOf(error)})`;
      if (!isFailing) complain(new GroovelogError('io_error', message));
      isFailing = true;
    }
  };
  const count = (commands: number) => {
    done += commands;
    progress ??= setImmediate(() => {
      progress = undefined;
      report({ type: 'progress', done });
    });
  };
  const schedule = new Schedule<number[]>((bytes) => {
    write(bytes);
    count(1);
  });
  const silence = () => {
    count(schedule.clear());
    for (const ending of endings.values()) write(ending);
  };
  connect(port, task.port, complain);

  return {
    obey(command: OutputCommand): void {
      if (command.type === 'send') return schedule.add(command.time, command.bytes);
      // Some instruments ignore the controllers, so each note is also ended by name.
      silence();
      for (let channel = 0; channel < 16; channel++) {
        for (const controller of [Cc.sustain, Cc.notesOff, Cc.soundOff]) {
          write([CONTROLLER | channel, controller, 0]);
        }
      }
      count(1);
    },
    close(): void {
      silence();
      port.closePort();
    },
  };
}
