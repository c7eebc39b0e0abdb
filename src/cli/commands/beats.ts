import type { Command } from 'commander';
import { checkBeatOptions, detectBeats } from '../../jobs/beats.js';
import { SAMPLE_RATE } from '../../time/units.js';
import { type OutputOptions, report, warn, withProgress } from '../output.js';
import { asUsage } from '../usage.js';

type Options = OutputOptions & { minBpm?: number; maxBpm?: number };

export async function run(audio: string, options: Options, command: Command): Promise<void> {
  const { json, ...tempos } = options;
  asUsage(command, () => checkBeatOptions(tempos));
  const grid = await withProgress('Listening', (job) =>
    detectBeats(audio, { ...tempos, ...job, onWarning: warn }),
  );
  const { bpm, firstBeat, beats } = grid;
  const confidence = grid.confidence.toFixed(2);
  const seconds = (frame: number) => `${(frame / SAMPLE_RATE).toFixed(3)} s`;
  report({ json }, grid, () =>
    beats.length === 0
      ? [`No beat found (confidence ${confidence}).`]
      : [
          `tempo       ${+bpm.toFixed(3)} BPM`,
          `first beat  frame ${firstBeat}  (${seconds(firstBeat)})`,
          `beats       ${beats.length}, the last at ${seconds(beats.at(-1)!)}`,
          `confidence  ${confidence}`,
        ],
  );
}
