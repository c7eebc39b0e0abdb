import { stat } from 'node:fs/promises';
import { GroovelogError, quote, reasonOf } from '../../errors.js';
import { ByteReader, fileSource, memorySource } from './byte-reader.js';
import type { AudioFormat, Decoding } from './decoding.js';
import { openByContent } from './open-by-content.js';
import { Foreign, Problems } from './problems.js';

/** A path, or a file's bytes, which are never modified. */
export type AudioSource = string | Uint8Array;

/** A file being decoded, at its own rate and with its own channels, in WAV order. */
export interface AudioStream {
  readonly format: AudioFormat;
  readonly sampleRate: number;
  readonly channelCount: number;
  /** One-line notes on skipped damage or an early end; complete once `read` has given undefined. */
  readonly warnings: readonly string[];
  /** How far into the source the decoder has come; where ffmpeg decodes, that is not known. */
  readonly bytesRead: number;
  /** The next run of whole interleaved frames, never empty, lent until the next call; undefined at the end. */
  read(): Promise<Float32Array | undefined>;
  /** Frees the file and the decoder; may be called twice, and before the end. */
  close(): Promise<void>;
}

export interface OpenOptions {
  /** What messages call the source. The default is its path. */
  name?: string;
  /** Set by a worker, which has nothing else to do while it reads. */
  mayBlock?: boolean;
  /** Set by a reader that wants only the mean of the channels. The stream may then be that mean. */
  prefersMono?: boolean;
}

/**
 * Opens audio of any supported format, which is told by content. The source is read once, forward,
 * so a pipe will do, except for the formats that are left to ffmpeg.
 */
export async function openAudio(
  source: AudioSource,
  options: OpenOptions = {},
): Promise<AudioStream> {
  const isPath = typeof source === 'string';
  const name = options.name ?? (isPath ? source : undefined);
  const problems = new Problems(name === undefined ? 'the audio data' : quote(name));
  let bytes = isPath ? await fileSource(source, options.mayBlock) : memorySource(source);

  let decoding: Decoding | undefined = undefined;
  let first: Float32Array | undefined;
  let closing: Promise<void> | undefined;

  function close(): Promise<void> {
    first = undefined;
    closing ??= Promise.resolve(decoding?.chunks.return()).then(
      () => bytes.close(),
      () => bytes.close(),
    );
    return closing;
  }

  async function fail(error: unknown): Promise<never> {
    await close();
    if (error instanceof GroovelogError) throw error;
    throw problems.error('backend_error', reasonOf(error), { cause: error });
  }

  async function read(): Promise<Float32Array | undefined> {
    const held = first;
    first = undefined;
    if (held) return held;
    const next = await decoding?.chunks.next().catch(fail);
    if (next && !next.done) return next.value;
    await close();
    return undefined;
  }

  async function leaveToFfmpeg(error: unknown): Promise<Decoding> {
    if (!(error instanceof Foreign)) throw error;
    if (isPath && !(await stat(source)).isFile()) {
      throw error.what
        ? problems.error('unsupported', `${error.what} cannot be read from a pipe`)
        : error;
    }
    const [opened, pipe] = await (
      await import('./ffmpeg.js')
    ).openWithFfmpeg(source, error, problems);
    const own = bytes;
    bytes = pipe;
    await own.close();
    return opened;
  }

  const reader = new ByteReader(bytes);
  decoding = await openByContent(reader, problems).catch(leaveToFfmpeg).catch(fail);
  if (options.prefersMono && decoding.monoChunks) {
    decoding = { ...decoding, channelCount: 1, chunks: decoding.monoChunks };
  }
  // Decoding the first chunk now is the only way to know that there is one.
  first = await read();
  if (!first) throw problems.noAudio();
  const { format, sampleRate, channelCount } = decoding;
  return {
    format,
    sampleRate,
    channelCount,
    warnings: problems.warnings,
    get bytesRead() {
      return reader.position;
    },
    read,
    close,
  };
}
