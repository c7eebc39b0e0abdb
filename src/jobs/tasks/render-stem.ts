import type { JobContext } from '../../actors/job-protocol.js';
import { type SpoolHandle, writeSpool } from '../../files/spool.js';
import { stemBlocks } from '../../mix/stem-blocks.js';
import type { Stem } from '../../mix/stems.js';
import type { SynthSettings } from '../../score/synth/settings.js';
import { CHANNEL_COUNT } from '../../time/units.js';

/** Progress is the frames that are in the spool, which its owner may read at once. Gives the warnings. */
export async function renderStem(
  { stem, spool, synth }: { stem: Stem; spool: SpoolHandle; synth: SynthSettings },
  job: JobContext,
): Promise<string[]> {
  const warnings: string[] = [];
  const hooks = {
    synth,
    onWarning: (message: string) => void warnings.push(message),
    onChunk: () => job.throwIfCancelled(),
  };
  let written = 0;
  for await (const block of stemBlocks(stem, hooks)) {
    job.throwIfCancelled();
    writeSpool(spool, block, written);
    written += block.length;
    job.report(written / CHANNEL_COUNT, stem.end - stem.start);
  }
  return warnings;
}
