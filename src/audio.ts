// The `groovelog/audio` entry point. Every export is a promise for good.
export type { JobOptions } from './actors/job-pool.js';
export type { Progress } from './actors/job-protocol.js';
export type { BeatGrid } from './audio/beats/find-beats.js';
export type { Pcm } from './audio/pcm.js';
export type { FrequencyScaleName } from './audio/picture/frequency-axis.js';
export { type Click, type ClickOptions, makeClicks } from './audio/signal/clicks.js';
export { fade, type FadeLengths, normalize, type NormalizeOptions } from './audio/signal/level.js';
export { mixSonification, type MixSonificationOptions } from './audio/signal/mix-sonification.js';
export { type PitchReference, pitchToFrequency } from './audio/signal/pitch.js';
export { smoothWeights } from './audio/signal/smooth.js';
export { warpSample, type WarpSampleOptions } from './audio/signal/warp-sample.js';
export type { MelOptions } from './audio/spectrum/mel.js';
export type { StftOutput } from './audio/spectrum/stft-rows.js';
export type { WindowName } from './audio/spectrum/windows.js';
export type { Levels, WavBits } from './audio/wav-writer.js';
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export type { AudioInput } from './jobs/audio-input.js';
export { detectBeats, type DetectBeatsOptions } from './jobs/beats.js';
export { decodeAudio, type DecodeOptions, streamAudio } from './jobs/decode.js';
export {
  encodeWebp,
  type PixelFormat,
  type RasterImage,
  type WebpOptions,
  writeWebp,
} from './jobs/images.js';
export {
  type MelFilterBank,
  melFilterBank,
  type MelFilterBankOptions,
} from './jobs/mel-filter-bank.js';
export type { TimeRange } from './jobs/picture-schemas.js';
export { type SpectrogramOptions, writeSpectrogram } from './jobs/spectrogram.js';
export { type Stft, stft, type StftOptions } from './jobs/stft.js';
export { encodeWaveformWebps, type WaveformWebpOptions } from './jobs/waveform-webps.js';
export {
  generateWaveforms,
  type GenerateWaveformsOptions,
  type WaveformInput,
} from './jobs/waveforms/batch.js';
export {
  type CachedTiles,
  type CachedTilesOptions,
  WaveformCache,
  type WaveformCacheOptions,
  type WaveformCacheStats,
} from './jobs/waveforms/cache.js';
export type { AudioStreamInput } from './jobs/waveforms/find-audio.js';
export { WaveformWorker, type WaveformWorkerOptions } from './jobs/waveforms/queue/worker.js';
export type { WaveformFormat, WaveformSettings } from './jobs/waveforms/settings.js';
export type { WaveformResult, WaveformSummary } from './jobs/waveforms/tally.js';
export type { TileManifest } from './jobs/waveforms/tile-folder.js';
export { writeWav, type WriteWavOptions } from './jobs/write-wav.js';
