import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { checkPointCount, PEAK_FORMATS, quantize } from '../../../audio/waveform/peak-file.js';
import { PeakReducer } from '../../../audio/waveform/peak-reducer.js';
import type { PeaksOutput } from '../../waveforms/outputs.js';
import type { Sink, SinkAudio } from './sink.js';

const PAGE_POINTS = 8192;

/** Writes a `.dat` or a JSON file as the points come. */
export function openSink(
  output: PeaksOutput,
  path: string,
  { sampleRate, channelCount }: SinkAudio,
): Sink {
  const { pcmPerPixel, bits } = output;
  const format = PEAK_FORMATS[output.format];
  const reducer = new PeakReducer(channelCount, pcmPerPixel, PAGE_POINTS);
  const head = () => format.head({ sampleRate, channelCount, pcmPerPixel, bits, length });
  const file = openSync(path, 'w');
  let length = 0;

  function write(peaks: Float32Array): void {
    if (peaks.length === 0) return;
    if (length === 0) writeFileSync(file, head());
    writeFileSync(file, format.body(quantize(peaks, bits), length === 0));
    length += peaks.length / (2 * channelCount);
    checkPointCount(length);
  }

  return {
    push(samples) {
      for (const page of reducer.push(samples)) write(page);
    },
    end() {
      write(reducer.rest());
      writeFileSync(file, format.tail);
      const bytes = head();
      writeSync(file, bytes, 0, bytes.length, 0);
    },
    close: () => closeSync(file),
  };
}
