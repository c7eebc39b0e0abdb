import { blend, parseColor, type Rgba } from '../../../audio/picture/canvas.js';
import { drawOverview } from '../../../audio/picture/overview.js';
import type { TimeSpan } from '../../../audio/picture/time-axis.js';
import { contrastOf, TONE_LENGTH } from '../../../audio/spectrum/tones.js';
import { colorBytes, TONE_FRAME } from '../../../audio/waveform/column-tones.js';
import { FittedPeaks } from '../../../audio/waveform/fitted-peaks.js';
import type { ColorStop, OverviewOutput } from '../../waveforms/outputs.js';
import type { Sink, SinkAudio } from './sink.js';
import { SpooledTones } from './spooled-tones.js';

/** Draws the whole range as one picture. */
export function openSink(output: OverviewOutput, audio: SinkAudio): Sink {
  const { width, height, wave } = output;
  const { sampleRate, channelCount } = audio;
  const peaks = new FittedPeaks(channelCount, width);
  const tones = Array.from(
    { length: wave === 'tones' ? channelCount : 0 },
    () => new SpooledTones(sampleRate, TONE_FRAME),
  );

  function painter(span: TimeSpan): (x: number, channel: number) => Rgba {
    if (wave !== 'tones')
      return (x) => gradientAt(wave, span.start + ((x + 0.5) * span.seconds) / width);
    const colors = tones.map((each) => {
      each.end(audio.frames());
      const fitted = fitTones(each, audio.span() / TONE_FRAME / width, width);
      return colorBytes(
        fitted,
        contrastOf(() => [fitted]),
      );
    });
    return (x, channel) => {
      const [red, green, blue] = colors[channel]!.subarray(3 * x);
      return [red!, green!, blue!, 255];
    };
  }

  return {
    push(samples) {
      peaks.push(samples);
      for (const [channel, each] of tones.entries()) each.push(samples, channel, channelCount);
    },
    end() {
      const span = { start: audio.startFrame / sampleRate, seconds: audio.span() / sampleRate };
      return drawOverview({
        peaks: peaks.fit(audio.span()),
        channelCount,
        span,
        width,
        height,
        background: parseColor(output.background),
        axis: output.axis === undefined ? undefined : parseColor(output.axis),
        colorAt: painter(span),
      });
    },
    close() {
      for (const each of tones) each.close();
    },
  };
}

/** The mean of the tones in each pixel. */
function fitTones(tones: SpooledTones, perPixel: number, width: number): Float32Array {
  const fitted = new Float32Array(width * TONE_LENGTH);
  for (let x = 0; x < width; x++) {
    const first = Math.floor(x * perPixel);
    const end = Math.min(Math.max(Math.floor((x + 1) * perPixel), first + 1), tones.count);
    for (const page of tones.pages(first, end)) {
      for (let i = 0; i < page.length; i++)
        fitted[x * TONE_LENGTH + (i % TONE_LENGTH)]! += page[i]! / (end - first);
    }
  }
  return fitted;
}

function gradientAt(stops: readonly ColorStop[], seconds: number): Rgba {
  const next = stops.findIndex((stop) => stop.seconds > seconds);
  if (next <= 0) return parseColor(stops.at(next)!.color);
  const [from, to] = [stops[next - 1]!, stops[next]!];
  return blend(
    parseColor(from.color),
    parseColor(to.color),
    (seconds - from.seconds) / (to.seconds - from.seconds),
  );
}
