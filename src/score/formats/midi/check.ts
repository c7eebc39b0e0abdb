// What is wrong in a MIDI file's events, beyond what reading it had to pass over.
import type { MidiEvent, MidiFile } from './events.js';
import { Cc } from './messages.js';

/** A kind of fault in a MIDI file. */
export type MidiRule =
  | 'damaged'
  | 'track-count'
  | 'no-notes'
  | 'unended-note'
  | 'stray-note-off'
  | 'overlapping-notes'
  | 'empty-note'
  | 'held-pedal'
  | 'misplaced-tempo'
  | 'bad-signature'
  | 'unended-sysex'
  | 'late-event';

/** One fault. Tracks count from 0. */
export interface MidiProblem {
  rule: MidiRule;
  message: string;
  track?: number;
  tick?: number;
}

type Report = (rule: MidiRule, tick: number, message: string) => void;

/** The standard wants these before any time has passed. */
const OPENING = ['sequenceNumber', 'smpteOffset', 'trackName'];

export function problemsOf({ format, tracks }: MidiFile): MidiProblem[] {
  const problems: MidiProblem[] = [];
  if (format === 0 && tracks.length !== 1)
    problems.push({
      rule: 'track-count',
      message: `a file of type 0 must have one track, and this has ${tracks.length}`,
    });
  if (
    !tracks.some((events) => events.some((event) => event.type === 'noteOn' && event.velocity > 0))
  ) {
    problems.push({ rule: 'no-notes', message: 'the file has no notes' });
  }
  for (const [track, events] of tracks.entries()) {
    const report: Report = (rule, tick, message) =>
      problems.push({ rule, message: `track ${track}, tick ${tick}: ${message}`, track, tick });
    checkNotes(events, report);
    checkSysex(events, report);
    for (const event of events) checkMeta(event, format === 1 && track > 0, report);
  }
  return problems.sort(
    (a, b) => (a.track ?? -1) - (b.track ?? -1) || (a.tick ?? 0) - (b.tick ?? 0),
  );
}

function checkNotes(events: readonly MidiEvent[], report: Report): void {
  const keys = new Map<number, { starts: number[]; ended: number }>();
  const pedals = new Map<number, number>();
  const nameOf = (key: number) => `note ${key % 128} on channel ${key >> 7}`;
  for (const event of events) {
    const { tick } = event;
    if (event.type === 'controller' && event.controller === Cc.sustain) {
      if (event.value < 64) pedals.delete(event.channel);
      else pedals.set(event.channel, tick);
    }
    if (event.type !== 'noteOn' && event.type !== 'noteOff') continue;
    const key = event.channel * 128 + event.pitch;
    const held = keys.get(key) ?? { starts: [], ended: 0 };
    keys.set(key, held);
    const isSounding = held.ended < held.starts.length;
    if (event.type === 'noteOn' && event.velocity > 0) {
      if (isSounding) report('overlapping-notes', tick, `${nameOf(key)} starts while it sounds`);
      held.starts.push(tick);
    } else if (!isSounding) {
      report('stray-note-off', tick, `${nameOf(key)} is ended while it does not sound`);
    } else if (held.starts[held.ended++] === tick) {
      report('empty-note', tick, `${nameOf(key)} has no length`);
    }
  }
  for (const [key, { starts, ended }] of keys) {
    for (const tick of starts.slice(ended))
      report('unended-note', tick, `${nameOf(key)} is never ended`);
  }
  for (const [channel, tick] of pedals)
    report('held-pedal', tick, `the sustain pedal of channel ${channel} is never let go`);
}

/** A message may come in packets, of which the last ends in F7. */
function checkSysex(events: readonly MidiEvent[], report: Report): void {
  let open: number | undefined;
  const close = () =>
    open !== undefined && report('unended-sysex', open, 'a sysex message does not end in F7');
  for (const event of events) {
    if (event.type === 'sysex') {
      close();
      open = event.tick;
    }
    if ((event.type === 'sysex' || event.type === 'escape') && event.data.at(-1) === 0xf7)
      open = undefined;
  }
  close();
}

function checkMeta(event: MidiEvent, isOutsideTempoTrack: boolean, report: Report): void {
  const { type, tick } = event;
  if (type === 'tempo' && isOutsideTempoTrack)
    report('misplaced-tempo', tick, 'some players ignore a tempo outside the first track');
  if (OPENING.includes(type) && tick > 0)
    report('late-event', tick, `a ${type} event belongs at tick 0`);
  if (type === 'keySignature' && Math.abs(event.sharps) > 7)
    report('bad-signature', tick, `a key has ${event.sharps} sharps`);
  if (type === 'timeSignature' && (event.numerator === 0 || event.denominator > 256)) {
    report('bad-signature', tick, `the metre is ${event.numerator}/${event.denominator}`);
  }
}
