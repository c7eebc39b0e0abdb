// Words that give MIDI's own numbers, with times in milliseconds.
import { CONTROLLER, NOTE_OFF, NOTE_ON, PROGRAM } from '../../../../score/formats/midi/messages.js';
import { type Kind, ranged, ROUNDED } from '../kinds.js';
import type { Machine, Words } from '../machine.js';
import type { Value } from '../values.js';
import { chordOf, NOTE, NOTES, PITCH } from './music.js';

const byte = (noun: string) => ranged(noun, 0, 127, ROUNDED);
const VELOCITY = byte('a velocity');
const MILLISECONDS = ranged('a time in milliseconds', 0, Infinity);

const takeBeats = (m: Machine) => (m.take(MILLISECONDS) * m.stage.tempo) / 60_000;

/** Such notes sound for their whole length, whatever `quant` is. */
function hold(m: Machine, notes: Kind<Value>): void {
  const beats = takeBeats(m);
  const velocity = m.take(VELOCITY);
  m.performer.play([chordOf(m.take(notes))], false, { beats, velocity, quant: 100 });
}

export const MIDI_WORDS: Words = {
  'midi-note': (m) => hold(m, NOTE),
  'midi-chord': (m) => hold(m, NOTES),
  'midi-sleep': (m) => m.performer.play([[]], false, { beats: takeBeats(m) }),
  'midi-note-on': (m) => m.performer.send(NOTE_ON, m.takeAll(PITCH, VELOCITY), false),
  'midi-note-off': (m) => m.performer.send(NOTE_OFF, [m.take(PITCH), 0], false),
  'midi-cc': (m) =>
    m.performer.send(CONTROLLER, m.takeAll(byte('a controller'), byte('a value')), m.isTopLevel),
  'midi-program': (m) => m.performer.send(PROGRAM, [m.take(byte('a program'))], m.isTopLevel),
};
