// Formats that have no decoder here go through an installed ffmpeg, which hands them back as WAV.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { printable, quote, reasonOf } from '../../errors.js';
import { errnoOf, fileError } from '../../files/file-error.js';
import { ByteReader, type ByteSource } from './byte-reader.js';
import type { Decoding } from './decoding.js';
import type { Foreign, Problems } from './problems.js';
import { openWav } from './wav.js';

/** Playlists are left out, since they would have ffmpeg open whatever they name. */
const CONTAINERS =
  'aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,eac3,flac,flv,iff,loas,matroska,mov,mp3,mpc,mpc8,' +
  'mpeg,mpegts,nistsphere,ogg,rm,shn,tak,truehd,tta,voc,w64,wav,wv';
/** What ffmpeg exits with when it has caught a signal. */
const INTERRUPTED = 255;

export const ffmpegCommand = (): string => process.env.GROOVELOG_FFMPEG || 'ffmpeg';

interface Ffmpeg extends ByteSource {
  complaint(): string;
  /** Removes the file that was made for an input of bytes. */
  discardCopy?: () => Promise<void>;
}

/** `refusal` is why the file came here. The source that comes back must be closed. */
export async function openWithFfmpeg(
  input: string | Uint8Array,
  refusal: Foreign,
  problems: Problems,
): Promise<[Decoding, ByteSource]> {
  const source = await startFfmpeg(input, refusal, problems);
  try {
    const reader = new ByteReader(source);
    if ((await reader.peek(1)).length > 0) {
      // ffmpeg has its input open by now. Windows may refuse to remove it yet, and then `close` does.
      await source.discardCopy?.().catch(() => {});
      return [{ ...(await openWav(reader, problems)), format: 'other' }, source];
    }
    if (refusal.what === undefined) throw refusal;
    throw problems.error(
      'unsupported',
      `ffmpeg could not read it as ${refusal.what}: ${source.complaint()}`,
    );
  } catch (error) {
    await source.close();
    throw error;
  }
}

async function startFfmpeg(
  input: string | Uint8Array,
  refusal: Foreign,
  problems: Problems,
): Promise<Ffmpeg> {
  // MP4 often keeps its index at the end, so ffmpeg needs a file that it can seek in.
  const [path, discard] = typeof input === 'string' ? [resolve(input)] : await saveForNow(input);
  const command = ffmpegCommand();
  const child = spawn(
    command,
    [
      ['-nostdin', '-v', 'error', '-protocol_whitelist', 'file', '-format_whitelist', CONTAINERS],
      ['-i', `file:${path}`, '-map', '0:a:0', '-map_metadata', '-1'],
      ['-c:a', 'pcm_f32le', '-flush_packets', '0', '-f', 'wav', 'pipe:1'],
    ].flat(),
    { stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true },
  );
  const closed = new Promise((done) => child.on('close', done));
  try {
    await once(child, 'spawn');
  } catch (error) {
    await discard?.();
    if (errnoOf(error) === 'ENOENT') throw refusal;
    throw problems.error('backend_error', `${quote(command)} would not start: ${reasonOf(error)}`);
  }

  let log = '';
  child.on('error', () => {});
  child.stderr.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(0, 300)));
  const blocks = child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let block: Buffer | undefined;
  let waits = 0;

  // A pipe that has closed would take each `ref` as a listener for a connection to come.
  const handles = () => [
    child,
    ...([child.stdout, child.stderr] as Socket[]).filter((pipe) => !pipe.destroyed),
  ];

  /** Only a wait for ffmpeg keeps the program alive. If the program ends first, so does ffmpeg, at its next write. */
  async function waitFor<T>(promise: Promise<T>): Promise<T> {
    if (waits++ === 0) for (const handle of handles()) handle.ref();
    try {
      return await promise;
    } finally {
      if (--waits === 0) for (const handle of handles()) handle.unref();
    }
  }

  return {
    discardCopy: discard,
    complaint: () =>
      printable(
        log
          .split(/[\r\n]/, 1)[0]!
          .replace(/^\[.*?\] /, '')
          .replace(`file:${path}: `, ''),
      ) || 'it gave no audio',
    async read(target) {
      if (!block?.length) block = (await waitFor(blocks.next())).value;
      if (block) {
        const count = block.copy(target);
        block = block.subarray(count);
        return count;
      }
      await waitFor(closed);
      if (child.signalCode || child.exitCode === INTERRUPTED) {
        throw problems.error('backend_error', 'ffmpeg was stopped part way');
      }
      if (child.exitCode !== 0 || log !== '') problems.damaged();
      return 0;
    },
    async close() {
      child.kill('SIGKILL');
      child.stdout.destroy();
      await waitFor(closed);
      await discard?.();
    },
  };
}

async function saveForNow(bytes: Uint8Array): Promise<[string, () => Promise<void>]> {
  let folder: string | undefined;
  const discard = async () =>
    folder === undefined ? undefined : rm(folder, { recursive: true, force: true });
  try {
    folder = await mkdtemp(join(tmpdir(), 'groovelog-'));
    await writeFile(join(folder, 'audio'), bytes);
    return [join(folder, 'audio'), discard];
  } catch (error) {
    await discard();
    throw fileError(error, 'keep audio for ffmpeg in', tmpdir());
  }
}
