// The streaming resampler and stretcher, run over audio that is whole in memory.
import type { Pcm } from '../pcm.js';
import { Resampler } from '../resampler.js';
import { makePadded, PADDING, Sound } from '../stretch/sound.js';
import { Stretcher } from '../stretch/stretcher.js';
import { checkRoom, framesOf, silence } from './checks.js';

const BLOCK_FRAMES = 4096;

/** Cut, or padded with silence. It may share the input's samples. */
export function withLength(pcm: Pcm, frames: number): Pcm {
  if (frames <= framesOf(pcm))
    return { ...pcm, samples: pcm.samples.subarray(0, frames * pcm.channelCount) };
  const padded = silence(frames, pcm.sampleRate, pcm.channelCount);
  padded.samples.set(pcm.samples);
  return padded;
}

/** Makes `to` frames of every `from`, and leaves `sampleRate` as it is. */
export function resample(pcm: Pcm, from: number, to: number): Pcm {
  if (from === to) return pcm;
  const { samples, sampleRate, channelCount } = pcm;
  const output = silence(Math.ceil((framesOf(pcm) * to) / from), sampleRate, channelCount);
  const resampler = new Resampler(from, to, channelCount);
  let filled = 0;
  const put = (block: Float32Array) => {
    output.samples.set(block, filled);
    filled += block.length;
  };
  const step = BLOCK_FRAMES * channelCount;
  for (let at = 0; at < samples.length; at += step)
    put(resampler.push(samples.subarray(at, at + step)));
  put(resampler.end());
  return output;
}

/** The same pitch over another number of frames. The stretcher is stereo, so channels go in pairs. */
export function stretch(pcm: Pcm, frames: number): Pcm {
  const { sampleRate, channelCount } = pcm;
  const length = framesOf(pcm);
  if (frames === length) return pcm;
  const output = silence(frames, sampleRate, channelCount);
  if (frames === 0 || length === 0) return output;
  checkRoom(2 * length);
  const path = { times: [0, frames], positions: [0, length] };
  for (let left = 0; left < channelCount; left += 2) {
    const right = Math.min(left + 1, channelCount - 1);
    const stretcher = new Stretcher(soundOf(pcm, left, right), path, 0, false);
    for (let start = 0; start < frames; start += BLOCK_FRAMES) {
      const end = Math.min(frames, start + BLOCK_FRAMES);
      for (let i = start, at = stretcher.locate(start, end - start); i < end; i++, at += 2) {
        output.samples[i * channelCount + left] = stretcher.samples[at]!;
        output.samples[i * channelCount + right] = stretcher.samples[at + 1]!;
      }
    }
  }
  return output;
}

function soundOf(pcm: Pcm, left: number, right: number): Sound {
  const { samples, channelCount } = pcm;
  const padded = makePadded(framesOf(pcm));
  for (let from = 0, to = PADDING; from < samples.length; from += channelCount, to += 2) {
    padded[to] = samples[from + left]!;
    padded[to + 1] = samples[from + right]!;
  }
  const sound = new Sound();
  sound.swap(padded);
  return sound;
}
