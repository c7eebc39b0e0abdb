const sweep = { shape: 'cosine', points: [200, 8000] };
const wet = { shape: 'linear', points: [0, 1, 0.5] };
const span = { deck: 1, at: 4, until: 8 };

/** A valid row of every type that a mix has. */
export const EVERY_MIX_ROW = [
  { type: 'tempo', at: 0, bpm: 128 },
  { type: 'load', deck: 1, at: 0, title: 'Ré 曲', composer: 'X' },
  { type: 'pause', deck: 1, at: 1 + 1 / 3 },
  { type: 'cue', deck: 1, at: 2, frame: 48_000 },
  { type: 'volume', ...span, gain: 0.5, stage: 'trim' },
  { type: 'filter', ...span, mode: 'lowpass', hz: sweep },
  { type: 'eq', ...span, band: 'mid', db: -6 },
  { type: 'distortion', ...span, drive: 0.3 },
  {
    type: 'compressor',
    ...span,
    strength: 0.8,
    thresholdDb: -12,
    kneeDb: 6,
    attackMs: 5,
    releaseMs: 80,
  },
  { type: 'echo', ...span, wet, bpm: 256, feedback: 0.4 },
  { type: 'lfoFilter', ...span, wet: 1, mode: 'highpass', bpm: 64, centerHz: 900, depthHz: 400 },
  { type: 'flanger', ...span, wet: 0.5, bpm: 32 },
  { type: 'phaser', ...span, wet: 0.5, bpm: 16 },
  { type: 'trance', ...span, wet: 1, bpm: 512, duty: 0.5 },
  { type: 'panner', ...span, wet: 1, bpm: 128, depth: 0.7 },
  { type: 'roll', ...span, wet: 1, bpm: 256 },
  { type: 'robot', ...span, wet: 1, hz: 50 },
  { type: 'spin', ...span, speed: -2 },
  { type: 'pitch', ...span, ratio: 1.5 },
  { type: 'reverse', ...span, speed: 1 },
  { type: 'scratch', ...span, frame: 96_000, speed: -1.5 },
  { type: 'unload', deck: 1, at: 16 },
];
