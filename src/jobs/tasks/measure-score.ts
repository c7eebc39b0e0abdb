import type { TempoRow } from '../../events/rows.js';
import { performFile } from '../../mix/score/perform.js';
import type { Frames } from '../../time/units.js';

/** A score's length at 48 kHz and its tempos, from one reading. */
export async function measureScore(path: string): Promise<{ frames: Frames; tempos: TempoRow[] }> {
  const { score, performance } = await performFile(path);
  const tempos = score.tempos.map(({ time, qpm }) => ({ at: time / score.resolution, bpm: qpm }));
  return { frames: performance.frames, tempos };
}
