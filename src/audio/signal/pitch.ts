import * as v from 'valibot';
import { fields, number, parse } from '../../validate.js';

/** One pitch of an equal temperament, which fixes all the others. */
export interface PitchReference {
  /** The default is 69, the A above middle C. */
  referencePitch?: number;
  /** Of that pitch, in hertz. The default is 440. */
  referenceFrequency?: number;
}

/** Far past hearing on both sides. */
const ANY_PITCH = number(-256, 256);
const REFERENCE = fields({
  referencePitch: v.optional(ANY_PITCH, 69),
  referenceFrequency: v.optional(number(0.001, 1_000_000), 440),
});

/** The hertz of a MIDI pitch, which may have a fraction. */
export function pitchToFrequency(pitch: number, options: PitchReference = {}): number {
  const reference = parse(REFERENCE, options, 'pitchToFrequency options');
  const semitones = parse(ANY_PITCH, pitch, 'the pitch') - reference.referencePitch;
  return reference.referenceFrequency * 2 ** (semitones / 12);
}
