import { clockTime } from '../../audio/picture/time-axis.js';
import { runDemo } from '../../demo/demo.js';
import { SAMPLE_RATE } from '../../time/units.js';
import {
  counted,
  describeLevels,
  type OutputOptions,
  report,
  warn,
  withProgress,
} from '../output.js';

export async function run(audio: string[], options: OutputOptions & { output: string }) {
  const made = await withProgress('Making the demo', (job) =>
    runDemo(audio, options.output, { ...job, onWarning: warn }),
  );
  const { mix, tiles } = made;
  const project = /^[\w./-]+$/.test(made.project) ? made.project : '<project>';
  const songs = made.titles.map((title, i) => {
    const bpm = made.tempos[i]!;
    return `"${title}" (${bpm > 0 ? `${+bpm.toFixed(1)} BPM` : 'no beat found'})`;
  });
  report(options, made, () => [
    `${audio.length === 0 ? 'Synthesized and mixed' : 'Mixed'} ${songs.join(', ')}.`,
    'Muted the first deck by mistake, and undid that.',
    '',
    `  project   ${made.project}  (${counted(made.events, 'event')})`,
    `  mix       ${mix.path}  (${clockTime(mix.frames / SAMPLE_RATE)}, ${describeLevels(mix)})`,
    `  tiles     ${tiles.path}  (${tiles.count} WebP images)`,
    ...(made.picture ? [`  picture   ${made.picture}`] : []),
    '',
    `See and hear its history with: npx groovelog view ${project}`,
  ]);
}
