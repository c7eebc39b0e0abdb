// The `groovelog/audio` entry point. Every export is a promise for good.
export type { JobOptions } from './actors/job-pool.js';
export type { Progress } from './actors/job-protocol.js';
export type { Pcm } from './audio/pcm.js';
export type { Levels } from './audio/wav-writer.js';
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export { type AudioInput, decodeAudio, type DecodeOptions, streamAudio } from './jobs/decode.js';
export { encodeWaveformWebps, type WaveformWebpOptions } from './jobs/waveform-webps.js';
export { writeWav, type WriteWavOptions } from './jobs/write-wav.js';
