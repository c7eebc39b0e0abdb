import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import { fields, oneOf, parse } from '../../validate.js';
import { MAX_SAMPLE_RATE, type Pcm } from '../pcm.js';
import { checkSignal, framesOf, GAIN, PITCH, SECONDS, silence } from './checks.js';
import { FADE, fadeInPlace, type FadeLengths, scale } from './level.js';
import { resample, stretch, withLength } from './reshape.js';

/** What `warpSample` takes. */
export interface WarpSampleOptions {
  /** The MIDI pitch that the sample has. */
  fromPitch: number;
  /** The pitch to give it, at most 48 semitones away. */
  toPitch: number;
  /** In seconds. The default is the sample's own. */
  duration?: number;
  /** `cut`, the default, keeps the sample's pace and cuts or pads it. `stretch` fits all of it to the duration. */
  fit?: 'cut' | 'stretch';
  /** The default is 1. */
  gain?: number;
  /** Against clicks at the ends of the sound. The default is 0.01 seconds. */
  fade?: FadeLengths;
}

const MAX_SEMITONES = 48;
/** Frames that are kept past a cut, so that the filters do not hear the sound end before it. */
const MARGIN = 8192;

const OPTIONS = fields({
  fromPitch: PITCH,
  toPitch: PITCH,
  duration: v.optional(SECONDS),
  fit: v.optional(oneOf('cut', 'stretch'), 'cut'),
  gain: v.optional(GAIN, 1),
  fade: v.optional(FADE, 0.01),
});

/** Gives a sample at another pitch and length, with its rate and channels. */
export function warpSample(sample: Pcm, options: WarpSampleOptions): Pcm {
  const pcm = checkSignal(sample, 'the sample');
  const { duration, fit, gain, fade, ...pitches } = parse(OPTIONS, options, 'warpSample options');
  const semitones = pitches.toPitch - pitches.fromPitch;
  if (Math.abs(semitones) > MAX_SEMITONES) {
    const cause = `toPitch is more than the limit of ${MAX_SEMITONES} semitones from fromPitch`;
    throw new GroovelogError('out_of_range', `warpSample options: ${cause}`);
  }
  const frames = duration === undefined ? framesOf(pcm) : Math.round(duration * pcm.sampleRate);
  const output = silence(frames, pcm.sampleRate, pcm.channelCount);
  const source = fit === 'cut' ? withLength(pcm, Math.min(framesOf(pcm), frames + MARGIN)) : pcm;
  const length = fit === 'cut' ? framesOf(source) : frames;
  const shifted = shift(source, 2 ** (semitones / 12), length);
  const sound = withLength(output, Math.min(frames, length));
  sound.samples.set(shifted.samples.subarray(0, sound.samples.length));
  scale(fadeInPlace(sound, fade).samples, gain);
  return output;
}

/** The stretcher works on the slower side of the resampler, where its grains span the least of the sample. */
function shift(pcm: Pcm, speed: number, frames: number): Pcm {
  // The greater the two numbers, the nearer their ratio: these are within 0.02 cent.
  const most = MAX_SAMPLE_RATE;
  return speed > 1
    ? resample(stretch(pcm, Math.ceil(frames * speed)), most, Math.round(most / speed))
    : stretch(resample(pcm, Math.round(most * speed), most), frames);
}
