// Each built-in drum is a sine that drops in pitch, plus noise, both dying away.
import type { Sample } from './font.js';

interface Drum {
  /** Until it has fallen by 60 dB. */
  seconds: number;
  /** Where the sine comes to rest, in Hz, and how many times higher it starts. */
  hertz?: number;
  drop?: number;
  tone?: number;
  noise?: number;
  /** The noise is high-passed from here, in Hz. */
  above?: number;
}

const RATE = 44_100;
const HI_HATS = [42, 44, 46];

const tom = (hertz: number): Drum => ({ seconds: 0.5, hertz, drop: 1.6, tone: 0.7, noise: 0.04 });
const block = (hertz: number, seconds = 0.12): Drum => ({ seconds, hertz, tone: 0.45 });

/** By General MIDI's keys. */
const KIT: [keys: number[], drum: Drum][] = [
  [[35, 36], { seconds: 0.4, hertz: 52, drop: 3.5, tone: 1 }],
  [[37], { ...block(900, 0.06), noise: 0.2, above: 1500 }],
  [[38, 40], { seconds: 0.28, hertz: 185, drop: 1.4, tone: 0.45, noise: 0.55, above: 900 }],
  [[39], { seconds: 0.22, noise: 0.6, above: 700 }],
  [[42, 44], { seconds: 0.09, noise: 0.45, above: 7000 }],
  [[46], { seconds: 0.7, noise: 0.4, above: 7000 }],
  [[49, 52, 55, 57], { seconds: 1.8, noise: 0.45, above: 4000 }],
  [[51, 53, 59], { seconds: 1.2, hertz: 3100, tone: 0.03, noise: 0.25, above: 8000 }],
  [[54, 58, 69, 70, 73, 74, 82], { seconds: 0.14, noise: 0.3, above: 5000 }],
  [[41], tom(80)],
  [[43], tom(95)],
  [[45], tom(112)],
  [[47], tom(132)],
  [[48], tom(156)],
  [[50], tom(185)],
  [[56, 67, 68], block(560, 0.3)],
  [[60, 62, 65], block(330, 0.2)],
  [[61, 63, 64, 66], block(220, 0.25)],
  [[80, 81], { seconds: 0.8, hertz: 4200, tone: 0.15 }],
];
const OTHER = block(1200);

const sounds = new Map<Drum, Float32Array>();

export function drumOf(key: number): { sample: Sample; exclusiveClass: number } {
  const drum = KIT.find(([keys]) => keys.includes(key))?.[1] ?? OTHER;
  if (!sounds.has(drum)) sounds.set(drum, soundOf(drum));
  return {
    sample: {
      data: sounds.get(drum)!,
      rate: RATE,
      rootKey: key,
      cents: 0,
      loopStart: 0,
      loopEnd: 0,
    },
    exclusiveClass: Number(HI_HATS.includes(key)),
  };
}

/** White noise from −1 to 1, which is the same on every run. */
export function noise(): () => number {
  let state = 0x2545_f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}

function soundOf({ seconds, hertz = 0, drop = 1, tone = 0, noise: hiss = 0, above = 0 }: Drum) {
  const data = new Float32Array(Math.round(seconds * RATE));
  const next = noise();
  const fade = 1e-3 ** (1 / data.length);
  const settle = Math.exp(-1 / (0.02 * RATE));
  const smoothing = 1 - Math.exp((-2 * Math.PI * above) / RATE);
  let [level, excess, phase, low] = [1, drop - 1, 0, 0];
  for (let i = 0; i < data.length; i++) {
    const white = next();
    low += smoothing * (white - low);
    data[i] = level * (tone * Math.sin(phase) + hiss * (white - low));
    phase += (2 * Math.PI * hertz * (1 + excess)) / RATE;
    level *= fade;
    excess *= settle;
  }
  return data;
}
