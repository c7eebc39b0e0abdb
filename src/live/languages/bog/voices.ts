// What the voices are in General MIDI, and how a beat's sounds go on the stage.
import { PROGRAM } from '../../../score/formats/midi/messages.js';
import type { Stage } from '../../language.js';
import { tidy } from './timing.js';

/** A drum has one key, and any other voice has a program, counted from 0. */
export type Voice = { channel: number } & ({ key: number } | { program: number });

const DRUMS = 9;
/** The part of its step that a note sounds for, so that it ends before the next. */
const GATE = 0.9;
/** In beats, before the gate. */
const LONGEST_DRUM = 0.25;
const LONGEST_NOTE = 4;

export const VOICES = new Map<string, Voice>([
  ['kick', { channel: DRUMS, key: 36 }],
  ['snare', { channel: DRUMS, key: 38 }],
  ['hat', { channel: DRUMS, key: 42 }],
  ['clap', { channel: DRUMS, key: 39 }],
  ['noise', { channel: DRUMS, key: 46 }], // Open hi-hat
  ['sine', { channel: 12, program: 79 }], // Ocarina
  ['square', { channel: 13, program: 80 }], // Square lead
  ['triangle', { channel: 14, program: 82 }], // Calliope lead
]);

export interface Sound {
  voice: Voice;
  pitch: number;
  /** 0 to 127. */
  velocity: number;
  /** From the start of the beat, before swing. */
  at: number;
  /** Of the pattern that it comes from. */
  step: number;
}

/** Stretches the first half of each beat and squeezes the second. At 1 they are 3 to 1. */
function swung(time: number, swing: number): number {
  const within = time % 1;
  return time + (swing / 2) * Math.min(within, 1 - within);
}

export function perform(sounds: Sound[], swing: number, stage: Stage): void {
  // MIDI cannot sound one key twice at once, so the loudest stands for all.
  const distinct = new Map<string, Sound>();
  for (const sound of sounds) {
    const key = `${sound.voice.channel} ${sound.pitch} ${sound.at}`;
    if (sound.velocity > (distinct.get(key)?.velocity ?? 0)) distinct.set(key, sound);
  }
  const ordered = [...distinct.values()].sort((a, b) => a.at - b.at);
  for (const voice of new Set(ordered.map((sound) => sound.voice)))
    if ('program' in voice) stage.send([PROGRAM + voice.channel, voice.program]);
  for (const { voice, pitch, velocity, at, step } of ordered) {
    const start = swung(at, swing);
    const end = swung(at + Math.min(step, 'key' in voice ? LONGEST_DRUM : LONGEST_NOTE), swing);
    const duration = tidy(GATE * (end - start));
    stage.note({ channel: voice.channel, pitch, velocity, at: tidy(start), duration });
  }
}
