/** The tempos that a row can hold. */
export const [MIN_BPM, MAX_BPM] = [1, 10_000];

export const clampBpm = (bpm: number): number => Math.max(MIN_BPM, Math.min(MAX_BPM, bpm));
