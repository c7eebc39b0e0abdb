import { execFileSync } from 'node:child_process';

/** Runs ffmpeg quietly and returns its standard output; throws if it fails. */
export function ffmpeg(...args) {
  return execFileSync('ffmpeg', ['-nostdin', '-v', 'error', '-y', ...args.map(String)], {
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: Infinity,
  });
}

/** A file's interleaved samples, at its own rate and channels. `options` apply to the input. */
export function ffmpegDecode(path, ...options) {
  const bytes = ffmpeg(...options, '-i', path, '-f', 'f32le', '-');
  return new Float32Array(new Uint8Array(bytes).buffer);
}
