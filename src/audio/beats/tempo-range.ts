export interface TempoRange {
  minBpm: number;
  maxBpm: number;
}

/** Dance and rock music lie within these. */
export const USUAL_TEMPOS: TempoRange = { minBpm: 60, maxBpm: 200 };
