import { spells } from './byte-reader.js';
import type { OggCodec } from './ogg-codec.js';
import type { Problems } from './problems.js';

const UNSUPPORTED = { 'Speex   ': 'Ogg Speex', '\x80theora': 'Ogg Theora video' };

/** Loads the codec that a stream's first packet names; undefined if it is not one of ours. */
export async function openOggCodec(
  packet: Buffer,
  problems: Problems,
): Promise<OggCodec | undefined> {
  if (spells(packet, '\x01vorbis')) {
    return (await import('./vorbis.js')).openVorbis(packet, problems);
  }
  if (spells(packet, 'OpusHead')) return (await import('./opus.js')).openOpus(packet, problems);
  if (spells(packet, '\x7fFLAC')) {
    return (await import('./ogg-flac.js')).openOggFlac(packet, problems);
  }
  return undefined;
}

/** What to call a stream that `openOggCodec` declined. */
export function nameOggCodec(packet: Buffer): string {
  const known = Object.entries(UNSUPPORTED).find(([signature]) => spells(packet, signature));
  return known?.[1] ?? 'the codec in this Ogg file';
}
