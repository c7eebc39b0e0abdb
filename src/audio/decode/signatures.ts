// Tells a format from the first bytes of a file, after any ID3 tag.
import { spells } from './byte-reader.js';
import { parseMp3Header } from './mp3-header.js';

export const SIGNATURE_BYTES = 16;

/** Formats that are left to ffmpeg, by their first bytes. Several can hold MP3 frames. */
const FOREIGN: Record<string, string[]> = {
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

/** The containers that are read here. MP3 has no signature. */
export function containerOf(head: Buffer): 'wav' | 'aiff' | 'flac' | 'ogg' | undefined {
  // A file that stops before its form type is most likely audio that was cut short.
  const holds = (...forms: string[]) =>
    head.length < 12 || forms.some((form) => spells(head, form, 8));
  if (startsWith(head, ['RIFF', 'RF64', 'BW64']) && holds('WAVE')) return 'wav';
  if (spells(head, 'FORM') && holds('AIFF', 'AIFC')) return 'aiff';
  if (spells(head, 'fLaC')) return 'flac';
  return spells(head, 'OggS') ? 'ogg' : undefined;
}

/** The name of a format that is left to ffmpeg. */
export function foreignFormatOf(head: Buffer): string | undefined {
  if (spells(head, 'ftyp', 4)) return 'M4A/AAC (MP4)';
  if (spells(head, 'RIFF') && spells(head, 'AVI ', 8)) return 'AVI';
  return Object.keys(FOREIGN).find((name) => startsWith(head, FOREIGN[name]!));
}

/** Whether a file with no telling name is worth decoding. Containers that may be video are not. */
export function hasAudioSignature(head: Buffer): boolean {
  const isMp3 = spells(head, 'ID3') || parseMp3Header(head) !== undefined;
  return isMp3 || containerOf(head) !== undefined || spells(head, 'ftypM4A', 4);
}

const startsWith = (head: Buffer, signatures: string[]) =>
  signatures.some((text) => spells(head, text));
