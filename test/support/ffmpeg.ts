import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { scratch } from './scratch.ts';

/** Runs ffmpeg quietly and returns its standard output; throws if it fails. */
export function ffmpeg(...args) {
  return execFileSync('ffmpeg', ['-nostdin', '-v', 'error', '-y', ...args.map(String)], {
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: Infinity,
  });
}

/** Does several `{ input, output }` lists of arguments in one run, since starting ffmpeg costs more than most jobs. */
export function ffmpegAll(jobs) {
  return ffmpeg(
    ...jobs.flatMap(({ input }) => input),
    ...jobs.flatMap(({ output }, i) => ['-map', `${i}:a:0`, ...output]),
  );
}

/** Each file's interleaved samples, at its own rate and channels. `options` apply to each input. */
export function ffmpegDecodeAll(paths, ...options) {
  const raws = paths.map(() => scratch('decoded.raw'));
  ffmpegAll(
    paths.map((path, i) => ({ input: [...options, '-i', path], output: ['-f', 'f32le', raws[i]] })),
  );
  return raws.map((raw) => new Float32Array(new Uint8Array(readFileSync(raw)).buffer));
}

export const ffmpegDecode = (path, ...options) => ffmpegDecodeAll([path], ...options)[0];
