import type { JobContext } from '../../actors/job-protocol.js';
import type { Picture } from '../../audio/picture/canvas.js';
import { FrequencyAxis, type FrequencyScaleName } from '../../audio/picture/frequency-axis.js';
import { drawSpectrogram, plotSize } from '../../audio/picture/spectrogram.js';
import { ColumnSpectra } from '../../audio/spectrum/column-spectra.js';
import { FrameTransform } from '../../audio/spectrum/frame-transform.js';
import { makeWindow, type WindowName } from '../../audio/spectrum/windows.js';
import { AudioRange, type RangeInput } from './audio-range.js';

interface SpectrogramInput extends RangeInput {
  width: number;
  height: number;
  size?: number;
  window: WindowName;
  scale: FrequencyScaleName;
  range: number;
}

/** The default frame lasts about this long: 4096 samples at 44.1 and 48 kHz. */
const FRAME_SECONDS = 0.09;

/** With no end given, it first decodes the file for its length, so that memory need not grow with that. */
export async function spectrogram(
  input: SpectrogramInput,
  job: JobContext,
): Promise<{ picture: Picture; warnings: string[] }> {
  const inMono = { ...input, prefersMono: true };
  const passes = input.end === undefined ? 2 : 1;
  const pass = (index: number) => ({
    report: (done: number, total: number) => job.report(index * total + done, passes * total),
  });
  const length =
    passes === 1
      ? undefined
      : await AudioRange.use(inMono, (audio) =>
          audio.read(pass(0), () => {}).then(() => audio.frames),
        );

  return AudioRange.use(inMono, async (audio) => {
    const { sampleRate } = audio;
    const {
      width,
      height,
      range,
      size = 2 ** Math.round(Math.log2(FRAME_SECONDS * sampleRate)),
    } = input;
    const { columns, rows } = plotSize(width, height);
    const window = makeWindow(input.window, size);
    const frequencies = new FrequencyAxis(input.scale, sampleRate, rows);
    // A full-scale sine puts half of the window's sum into its bin.
    const bank = frequencies.bank(size, (2 / window.reduce((sum, value) => sum + value)) ** 2);
    const frames = length ?? audio.span;
    const spectra = new ColumnSpectra(new FrameTransform(window, { bank }), frames, columns);
    await audio.read(pass(passes - 1), (samples) => spectra.push(audio.toMono(samples)));

    const span = { start: audio.startFrame / sampleRate, seconds: frames / sampleRate };
    const picture = drawSpectrogram({
      power: spectra.end(),
      width,
      height,
      span,
      frequencies,
      range,
    });
    job.transfer(picture.pixels);
    return { picture, warnings: audio.warnings };
  });
}
