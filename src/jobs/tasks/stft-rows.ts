import type { JobContext } from '../../actors/job-protocol.js';
import { rowLength, rowMaker, type StftPlan } from '../../audio/spectrum/stft-rows.js';

interface StftBatch {
  plan: StftPlan;
  /** From the start of the first frame. */
  samples: Float32Array;
  count: number;
}

/** One STFT comes as many batches, which can share their tables. */
let latest: { key: string; makeRows: ReturnType<typeof rowMaker> } | undefined;

export function stftRows({ plan, samples, count }: StftBatch, job: JobContext): Float32Array {
  const key = JSON.stringify(plan);
  if (latest?.key !== key) latest = { key, makeRows: rowMaker(plan) };
  const rows = new Float32Array(count * rowLength(plan));
  latest.makeRows(samples, rows);
  job.transfer(rows);
  return rows;
}
