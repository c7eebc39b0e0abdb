import { type ByteReader, spells } from './byte-reader.js';
import type { Decoding } from './decoding.js';
import { skipId3 } from './id3.js';
import type { Problems } from './problems.js';

const SIGNATURE_BYTES = 16;

/** Formats that are left to ffmpeg, by their first bytes. Several can hold MP3 frames. */
const UNSUPPORTED: Record<string, string[]> = {
  AAC: ['\xff\xf0', '\xff\xf1', '\xff\xf8', '\xff\xf9', 'ADIF'],
  'AC-3': ['\x0b\x77'],
  AMR: ['#!AMR'],
  'big-endian WAV': ['RIFX'],
  CAF: ['caff'],
  DSD: ['DSD ', 'FRM8'],
  'Flash video': ['FLV\x01'],
  'Matroska or WebM': ['\x1a\x45\xdf\xa3'],
  "Monkey's Audio": ['MAC '],
  'MPEG video': ['\0\0\x01\xba'],
  Musepack: ['MPCK', 'MP+'],
  'Sun AU': ['.snd'],
  'True Audio': ['TTA1'],
  Wave64: ['riff'],
  WavPack: ['wvpk'],
  WMA: ['\x30\x26\xb2\x75'],
};

/** Tells the format from the first bytes, and loads only the module that reads it. */
export async function openByContent(reader: ByteReader, problems: Problems): Promise<Decoding> {
  if ((await reader.peek(1)).length === 0) throw problems.error('invalid_argument', 'it is empty');
  await skipId3(reader);
  const isTagged = reader.position > 0;
  const head = await reader.peek(SIGNATURE_BYTES);
  const startsWith = (...signatures: string[]) => signatures.some((text) => spells(head, text));
  // A file that stops before its form type is most likely audio that was cut short.
  const holds = (...forms: string[]) =>
    head.length < 12 || forms.some((form) => spells(head, form, 8));

  if (startsWith('RIFF', 'RF64', 'BW64') && holds('WAVE')) {
    return (await import('./wav.js')).openWav(reader, problems);
  }
  if (startsWith('FORM') && holds('AIFF', 'AIFC')) {
    return (await import('./aiff.js')).openAiff(reader, problems);
  }
  if (startsWith('fLaC')) return (await import('./flac.js')).openFlac(reader, problems);
  if (startsWith('OggS')) return (await import('./ogg.js')).openOgg(reader, problems);

  if (startsWith('MThd'))
    throw problems.error('unsupported', 'it is MIDI, which holds notes and no sound');
  if (spells(head, 'ftyp', 4)) throw problems.unsupported('M4A/AAC (MP4)');
  if (startsWith('RIFF') && holds('AVI ')) throw problems.unsupported('AVI');
  for (const [name, signatures] of Object.entries(UNSUPPORTED)) {
    if (startsWith(...signatures)) throw problems.unsupported(name);
  }

  // MP3 has no signature, so it is what is left to try.
  const mp3 = await (await import('./mp3.js')).openMp3(reader, problems);
  if (mp3) return mp3;
  throw isTagged ? problems.noAudio() : problems.unsupported();
}
