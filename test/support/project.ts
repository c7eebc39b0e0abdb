import { Editor } from 'groovelog';
import { writeWav } from 'groovelog/audio';
import { floats } from './floats.ts';
import { scratch } from './scratch.ts';

export const tap = (at, rail = 1) => ({ type: 'tap', at, rail });
export const beatsOf = (rows) => rows.map(({ at }) => at);

/** Runs `work` on a new project, and closes it. */
export async function withEditor(work, options = {}) {
  const editor = await Editor.open(scratch('project'), options);
  try {
    return await work(editor);
  } finally {
    await editor.close();
  }
}

export async function reopen(editor, options = {}) {
  await editor.close();
  return Editor.open(editor.path, options);
}

/** A 48 kHz stereo float WAV file, whose left and right samples `sampleAt(frame, channel)` gives. */
export async function wavFile(frames, sampleAt = () => 0.25, path = scratch('music.wav')) {
  const samples = floats(2 * frames, (i) => sampleAt(i >> 1, i & 1));
  await writeWav({ sampleRate: 48_000, channelCount: 2, samples }, path, { bits: 32 });
  return path;
}
