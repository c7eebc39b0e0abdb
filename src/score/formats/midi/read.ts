// The chunks of a Standard MIDI File. Only a file with no usable header is refused.
import type { Problems } from '../../problems.js';
import { type Division, FRAME_RATES, type MidiEvent, type MidiFile } from './events.js';
import { TrackReader } from './track-reader.js';

const CHUNK_HEADER = 8;
const FILE_HEADER = CHUNK_HEADER + 6;
/** As many as the header can count. */
const MAX_TRACKS = 65_535;
/** Leaves room for a wrapper, such as MacBinary's 128 bytes. */
const MAX_PREAMBLE = 4096;

/** Reads a file of type 0, 1 or 2, bare or in a RIFF wrapper. `problems` counts in bytes. */
export function readMidi(input: Uint8Array, problems: Problems): MidiFile {
  const whole = Buffer.from(input.buffer, input.byteOffset, input.length);
  const [from, to] = riffData(whole) ?? [0, whole.length];
  const bytes = whole.subarray(0, to);
  const start = bytes.subarray(0, from + MAX_PREAMBLE).indexOf('MThd', from);
  if (start < 0) throw problems.error('it is not a MIDI file, since it has no MThd header');
  if (start > from) problems.warn('what precedes the header was passed over', start);
  if (start + FILE_HEADER > to) throw problems.error('the MIDI header is cut short', start);

  const stated = bytes.readUInt16BE(start + 8);
  const format = stated === 0 || stated === 2 ? stated : 1;
  if (stated > 2) problems.warn(`the unknown type ${stated} was read as type 1`, start + 8);
  const division = divisionAt(bytes, start + 12, problems);
  const headerEnd = start + CHUNK_HEADER + bytes.readUInt32BE(start + 4);
  const first = isChunkAt(bytes, headerEnd) ? headerEnd : start + FILE_HEADER;
  const tracks = readTracks(bytes, first, problems);
  const promised = bytes.readUInt16BE(start + 10);
  if (tracks.length !== promised) {
    problems.warn(`the header's count of tracks is ${promised}, but ${tracks.length} were found`);
  }
  return { format, division, tracks };
}

/** The start and the end of an RMID file's MIDI data. */
function riffData(bytes: Buffer): [number, number] | undefined {
  if (idAt(bytes, 0) !== 'RIFF' || idAt(bytes, 8) !== 'RMID') return undefined;
  for (let at = 12; at + CHUNK_HEADER <= bytes.length;) {
    const start = at + CHUNK_HEADER;
    const length = bytes.readUInt32LE(at + 4);
    if (idAt(bytes, at) === 'data') return [start, Math.min(bytes.length, start + length)];
    at = start + length + (length & 1);
  }
  return undefined;
}

function divisionAt(bytes: Buffer, at: number, problems: Problems): Division {
  const word = bytes.readInt16BE(at);
  if (word > 0) return { ticksPerBeat: word };
  const framesPerSecond = FRAME_RATES.find((rate) => Math.floor(rate) === -(word >> 8));
  const ticksPerFrame = word & 0xff;
  if (framesPerSecond && ticksPerFrame) return { framesPerSecond, ticksPerFrame };
  throw problems.error('the MIDI header gives no valid length for a tick', at);
}

function readTracks(bytes: Buffer, first: number, problems: Problems): MidiEvent[][] {
  const tracks: MidiEvent[][] = [];
  const reader = new TrackReader(bytes, problems);
  const nextTrack = (from: number) => {
    const found = bytes.indexOf('MTrk', from);
    return found < 0 ? bytes.length : found;
  };
  for (let at = first; at < bytes.length;) {
    if (!isChunkAt(bytes, at)) {
      problems.warn('bytes that belong to no chunk were passed over', at);
      at = nextTrack(at + 1);
      continue;
    }
    const start = at + CHUNK_HEADER;
    const stated = start + bytes.readUInt32BE(at + 4);
    if (idAt(bytes, at) !== 'MTrk') {
      at = stated;
      continue;
    }
    // A length that leads nowhere is not believed. The end-of-track event then says where to stop.
    const isBelieved = stated === bytes.length || isChunkAt(bytes, stated);
    const end = isBelieved ? stated : nextTrack(start);
    tracks.push(reader.read(start, end));
    problems.limit(tracks.length, MAX_TRACKS, 'tracks');
    if (reader.at !== stated) problems.warn('a track does not end where its length says', at);
    at = !isBelieved || isChunkAt(bytes, reader.at) ? reader.at : end;
  }
  return tracks;
}

/** Readers must skip unknown chunks, so any printable name counts if its length fits the file. */
function isChunkAt(bytes: Buffer, at: number): boolean {
  if (at + CHUNK_HEADER > bytes.length) return false;
  const id = idAt(bytes, at);
  if (id === 'MTrk') return true;
  return /^[ -~]{4}$/.test(id) && at + CHUNK_HEADER + bytes.readUInt32BE(at + 4) <= bytes.length;
}

const idAt = (bytes: Buffer, at: number) => bytes.toString('latin1', at, at + 4);
