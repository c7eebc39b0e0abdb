// Everything in this folder runs in a worker. A task may run twice, if its first worker dies.
import type { Task } from '../../actors/job-protocol.js';

/** A thread loads only the tasks that it is given. */
const TASKS = {
  warmUp: () => Promise.resolve(warmUp),
  analyseMusic: async () => (await import('./analyse-music.js')).analyseMusic,
  decode: async () => (await import('./decode.js')).decode,
  measure: async () => (await import('./decode.js')).measure,
  measureScore: async () => (await import('./measure-score.js')).measureScore,
  loadSound: async () => (await import('./load-sound.js')).loadSound,
  renderStem: async () => (await import('./render-stem.js')).renderStem,
  encodeTiles: async () => (await import('./encode-tiles.js')).encodeTiles,
  findTones: async () => (await import('./find-tones.js')).findTones,
  stftRows: async () => (await import('./stft-rows.js')).stftRows,
  spectrogram: async () => (await import('./draw-spectrogram.js')).spectrogram,
  beats: async () => (await import('./beats.js')).beats,
  drawWaveforms: async () => (await import('./waveforms/draw.js')).drawWaveforms,
  synthesize: async () => (await import('./synthesize.js')).synthesize,
  synthesizeWav: async () => (await import('./synthesize.js')).synthesizeWav,
  convertScores: async () => (await import('./datasets/convert.js')).convertScores,
} satisfies Record<string, () => Promise<Task>>;

async function warmUp(name: string): Promise<void> {
  await loadTask(name);
}

export type Tasks = { [Name in keyof typeof TASKS]: Awaited<ReturnType<(typeof TASKS)[Name]>> };

export function loadTask(name: string): Promise<Task> {
  return TASKS[name as keyof Tasks]();
}
