import type { JobContext } from '../../../actors/job-protocol.js';
import type { Picture } from '../../../audio/picture/canvas.js';
import { restated } from '../../../files/file-error.js';
import type { Output } from '../../waveforms/outputs.js';
import { AudioRange, type RangeInput } from '../audio-range.js';
import type { Sink, SinkAudio } from './sink.js';

export interface DrawInput extends RangeInput {
  /** What to make, and where. A picture is given back in place of being written. */
  outputs: { output: Output; path: string }[];
  /** What messages call the place that is written to. */
  destination: string;
}

export interface Drawn {
  /** In the order of the outputs. */
  pictures: (Picture | undefined)[];
  warnings: string[];
}

const isOfMono = (output: Output) => output.format !== 'webp' && !output.splitChannels;

/** Feeds every output from one decoding, a chunk at a time. */
export function drawWaveforms(input: DrawInput, job: JobContext): Promise<Drawn> {
  const prefersMono = input.outputs.every(({ output }) => isOfMono(output));
  return AudioRange.use({ ...input, prefersMono }, async (audio) => {
    const sinks: { sink: Sink; isMono: boolean }[] = [];
    try {
      for (const { output, path } of input.outputs) {
        const isMono = isOfMono(output);
        const given: SinkAudio = {
          sampleRate: audio.sampleRate,
          channelCount: isMono ? 1 : audio.channelCount,
          startFrame: audio.startFrame,
          frames: () => audio.frames,
          span: () => audio.span,
        };
        sinks.push({ sink: await openSink(output, path, given, job), isMono });
      }
      await audio.read(job, (samples) => {
        let mono;
        for (const { sink, isMono } of sinks)
          sink.push(isMono ? (mono ??= audio.toMono(samples)) : samples);
      });
      const pictures = sinks.map(({ sink }) => sink.end());
      for (const picture of pictures) if (picture) job.transfer(picture.pixels);
      return { pictures, warnings: audio.warnings };
    } catch (error) {
      throw restated(error, 'write to', input.destination);
    } finally {
      for (const { sink } of sinks) sink.close();
    }
  });
}

async function openSink(
  output: Output,
  path: string,
  audio: SinkAudio,
  job: JobContext,
): Promise<Sink> {
  switch (output.format) {
    case 'webp':
      return (await import('./tile-sink.js')).openSink(output, path, audio, () =>
        job.throwIfCancelled(),
      );
    case 'png':
      return (await import('./overview-sink.js')).openSink(output, audio);
    default:
      return (await import('./peak-sink.js')).openSink(output, path, audio);
  }
}
