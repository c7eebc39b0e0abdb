// A music's sound: its file decoded or, where that is a score, synthesized.
import { stat } from 'node:fs/promises';
import type { AudioSource } from '../audio/decode/open-audio.js';
import { hasAudioSignature } from '../audio/decode/signatures.js';
import type { Pcm } from '../audio/pcm.js';
import type { ReadOptions } from '../audio/read-pcm.js';
import { readHead } from '../files/head.js';
import { detectFormat, HEAD_BYTES } from '../score/formats/names.js';
import type { SynthSettings } from '../score/synth/settings.js';

export interface MusicOptions extends ReadOptions {
  /** The default is the synth's own. */
  synth?: SynthSettings;
}

/** A file that cannot be read is none; decoding it says why. */
export async function isScore(source: AudioSource): Promise<boolean> {
  const isPath = typeof source === 'string';
  if (isPath && !(await stat(source).catch(() => undefined))?.isFile()) return false;
  const head = isPath
    ? await readHead(source, HEAD_BYTES).catch(() => undefined)
    : Buffer.from(source.subarray(0, HEAD_BYTES));
  // The byte-order mark of UTF-16 looks like the start of an MP3 frame.
  if (!head || (head[1] !== 0xfe && hasAudioSignature(head))) return false;
  return detectFormat(head, isPath ? source : '') !== undefined;
}

/** As `readPcm`. A score's progress is counted in frames. */
export async function* musicPcm(
  source: AudioSource,
  options: MusicOptions,
  onProgress?: (done: number, total: number) => void,
): AsyncGenerator<Pcm, void, undefined> {
  if (await isScore(source))
    yield* (await import('./score/perform.js')).scorePcm(source, options, onProgress);
  else yield* (await import('../audio/read-pcm.js')).readPcm(source, options, onProgress);
}
