// Containers are parsed in this folder and not by the codecs' packages, so that decoding streams, stays
// silent on damage, and lines up with ffmpeg. Vorbis and Opus are WebAssembly builds of the reference libraries.
import { type ByteReader, spells } from './byte-reader.js';
import type { Decoding } from './decoding.js';
import { skipId3 } from './id3.js';
import type { Problems } from './problems.js';
import { containerOf, foreignFormatOf, SIGNATURE_BYTES } from './signatures.js';

/** Tells the format from the first bytes, and loads only the module that reads it. */
export async function openByContent(reader: ByteReader, problems: Problems): Promise<Decoding> {
  if ((await reader.peek(1)).length === 0) throw problems.error('invalid_argument', 'it is empty');
  await skipId3(reader);
  const isTagged = reader.position > 0;
  const head = await reader.peek(SIGNATURE_BYTES);
  const container = containerOf(head);
  if (container === 'wav') return (await import('./wav.js')).openWav(reader, problems);
  if (container === 'aiff') return (await import('./aiff.js')).openAiff(reader, problems);
  if (container === 'flac') return (await import('./flac.js')).openFlac(reader, problems);
  if (container === 'ogg') return (await import('./ogg.js')).openOgg(reader, problems);

  const foreign = foreignFormatOf(head);
  if (foreign) throw problems.unsupported(foreign);
  if (spells(head, 'MThd'))
    throw problems.error('unsupported', 'it is MIDI, which holds notes and no sound');

  // MP3 has no signature, so it is what is left to try.
  const mp3 = await (await import('./mp3.js')).openMp3(reader, problems);
  if (mp3) return mp3;
  throw isTagged ? problems.noAudio() : problems.unsupported();
}
