import { fileURLToPath } from 'node:url';
import type { AudioSource } from '../audio/decode/open-audio.js';
import { GroovelogError } from '../errors.js';
import { describe, filePath, parse } from '../validate.js';

/** A path, a `file:` URL, or a file's bytes. The format is told from the content. */
export type AudioInput = string | URL | Uint8Array | ArrayBuffer;

export function sourceOf(input: unknown): AudioSource {
  if (typeof input === 'string') return parse(filePath, input, 'the audio input');
  if (input instanceof URL && input.protocol === 'file:') return fileURLToPath(input);
  if (input instanceof Uint8Array) return input;
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  const message = `the audio input must be a path or a file's bytes, not ${describe(input)}`;
  throw new GroovelogError('invalid_argument', message);
}

/** Copies bytes once to where a worker, and then perhaps its replacement, can read them. */
export function share(source: AudioSource): AudioSource {
  if (typeof source === 'string' || source.buffer instanceof SharedArrayBuffer) return source;
  const shared = new Uint8Array(new SharedArrayBuffer(source.length));
  shared.set(source);
  return shared;
}
