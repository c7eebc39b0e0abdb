// Draws an overview and a peak file for each song in a folder. A second run draws only what has changed.
//
//   node examples/batch-waveforms.js                  three clips that it makes, in a temporary folder
//   node examples/batch-waveforms.js music/ out/
import { mkdir, mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateWaveforms, GroovelogError, makeClicks, writeWav } from 'groovelog/audio';

async function makeClips() {
  const folder = await mkdtemp(join(tmpdir(), 'groovelog-waveforms-'));
  const clips = join(folder, 'clips');
  await mkdir(clips);
  for (const [name, pitch] of Object.entries({ low: 40, middle: 80, high: 115 })) {
    const pcm = makeClicks([0, 0.5, 1, 1.25, 1.5], { pitch, decay: 0.6 });
    await writeWav(pcm, join(clips, `${name}.wav`));
  }
  return [clips, join(folder, 'out')];
}

async function draw(input, output) {
  // Ctrl-C cancels the batch. What is finished stays, and no output is left half written.
  const interrupt = new AbortController();
  process.once('SIGINT', () => interrupt.abort());
  try {
    const { made, skipped, failed } = await generateWaveforms(input, output, {
      format: ['png', 'dat'],
      color: true,
      signal: interrupt.signal,
      onResult: ({ input: file, status, error }) =>
        console.log(`${status}: ${error?.message ?? file}`),
    });
    console.log(`${made} made, ${skipped} up to date and ${failed} failed, in ${output}`);
    return failed === 0 ? 0 : 1;
  } catch (error) {
    if (interrupt.signal.aborted) return 130;
    if (!(error instanceof GroovelogError)) throw error;
    console.error(error.message);
    return 1;
  }
}

const paths = process.argv.length > 2 ? process.argv.slice(2) : await makeClips();
if (paths.length === 2) {
  process.exitCode = await draw(paths[0], paths[1]);
} else {
  console.error('usage: node examples/batch-waveforms.js [<folder> <output folder>]');
  process.exitCode = 2;
}
