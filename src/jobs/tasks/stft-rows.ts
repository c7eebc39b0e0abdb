import { rowMaker, type StftPlan } from '../../audio/spectrum/stft-rows.js';

interface StftBatch {
  plan: StftPlan;
  /** From the start of the first frame. */
  samples: Float32Array;
  /** To be filled; in shared memory. */
  rows: Float32Array;
}

/** One STFT comes as many batches, which can share their tables. */
let latest: { key: string; makeRows: ReturnType<typeof rowMaker> } | undefined;

export function stftRows({ plan, samples, rows }: StftBatch): void {
  const key = JSON.stringify(plan);
  if (latest?.key !== key) latest = { key, makeRows: rowMaker(plan) };
  latest.makeRows(samples, rows);
}
