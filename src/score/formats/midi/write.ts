// The bytes of a Standard MIDI File.
import type { Problems } from '../../problems.js';
import type { ChannelMessage, Division, MidiEvent, MidiFile } from './events.js';
import {
  BEND,
  bendBytes,
  CHANNEL_PRESSURE,
  CONTROLLER,
  KEY_PRESSURE,
  NOTE_OFF,
  NOTE_ON,
  PROGRAM,
  SYSEX,
  SYSEX_END,
} from './messages.js';
import { metaBytes } from './meta.js';

const MAX_QUANTITY = 2 ** 28 - 1;

/** Each track is put in order of time, and gets one end-of-track event, at its end. */
export function writeMidi({ format, division, tracks }: MidiFile, problems: Problems): Buffer {
  problems.limit(tracks.length, 65_535, 'tracks');
  const header = Buffer.alloc(6);
  [format, tracks.length, divisionWord(division)].forEach((word, i) =>
    header.writeUInt16BE(word, 2 * i),
  );
  return Buffer.concat([
    chunk('MThd', header),
    ...tracks.map((events) => chunk('MTrk', trackBytes(events, problems))),
  ]);
}

/** As a `.rmi` file has it. */
export function wrapInRiff(midi: Uint8Array): Buffer {
  const padding = Buffer.alloc(midi.length % 2);
  const head = Buffer.from('RIFF....RMIDdata....');
  head.writeUInt32LE(12 + midi.length + padding.length, 4);
  head.writeUInt32LE(midi.length, 16);
  return Buffer.concat([head, midi, padding]);
}

function divisionWord(division: Division): number {
  if ('ticksPerBeat' in division) return division.ticksPerBeat;
  return ((256 - Math.floor(division.framesPerSecond)) << 8) | division.ticksPerFrame;
}

function chunk(id: string, body: Uint8Array): Buffer {
  const head = Buffer.from(`${id}....`);
  head.writeUInt32BE(body.length, 4);
  return Buffer.concat([head, body]);
}

function trackBytes(given: readonly MidiEvent[], problems: Problems): Uint8Array {
  const sorted = given.toSorted((a, b) => a.tick - b.tick);
  const events = sorted.filter(({ type }) => type !== 'endOfTrack');
  events.push({ tick: sorted.at(-1)?.tick ?? 0, type: 'endOfTrack' });
  // A delta, a status, a code and a length take ten bytes at most, and no short event has over five more.
  const bytes = new Uint8Array(
    events.reduce((sum, event) => sum + 15 + ('data' in event ? event.data.length : 0), 0),
  );
  let [at, tick, running] = [0, 0, 0];
  const putQuantity = (value: number, noun: string) => {
    problems.limit(value, MAX_QUANTITY, noun);
    for (let shift = 21; shift > 0; shift -= 7)
      if (value >> shift) bytes[at++] = (value >> shift) | 0x80;
    bytes[at++] = value & 0x7f;
  };
  for (const event of events) {
    putQuantity(event.tick - tick, 'ticks between two MIDI events');
    tick = event.tick;
    if (isChannelMessage(event)) {
      const [kind, first, second] = channelBytes(event);
      const status = kind | event.channel;
      if (status !== running) bytes[at++] = running = status;
      bytes[at++] = first;
      if (second !== undefined) bytes[at++] = second;
      continue;
    }
    running = 0;
    const [head, data] = otherBytes(event);
    for (const byte of head) bytes[at++] = byte;
    putQuantity(data.length, 'bytes in a MIDI event');
    bytes.set(data, at);
    at += data.length;
  }
  return bytes.subarray(0, at);
}

export const isChannelMessage = (event: MidiEvent): event is MidiEvent & ChannelMessage =>
  'channel' in event && event.type !== 'channelPrefix';

/** What comes before a sysex or meta event's length, and what after. */
export function otherBytes(
  event: Exclude<MidiEvent, ChannelMessage>,
): [head: number[], data: Uint8Array | number[]] {
  if (event.type === 'sysex' || event.type === 'escape')
    return [[event.type === 'sysex' ? SYSEX : SYSEX_END], event.data];
  const [code, data] = metaBytes(event as Parameters<typeof metaBytes>[0]);
  return [[0xff, code], data];
}

function channelBytes(event: ChannelMessage): [kind: number, first: number, second?: number] {
  switch (event.type) {
    case 'noteOff':
      return [NOTE_OFF, event.pitch, event.velocity];
    case 'noteOn':
      return [NOTE_ON, event.pitch, event.velocity];
    case 'keyPressure':
      return [KEY_PRESSURE, event.pitch, event.pressure];
    case 'controller':
      return [CONTROLLER, event.controller, event.value];
    case 'program':
      return [PROGRAM, event.program];
    case 'channelPressure':
      return [CHANNEL_PRESSURE, event.pressure];
    case 'pitchBend':
      return [BEND, ...bendBytes(event.value)];
  }
}
