// Note names, which are read as integers.

/** What `r` stands for. */
export const REST = -1;

const USUAL_OCTAVE = 4;
/** Each letter is at its number of semitones above C. */
const LETTERS = 'c d ef g a b';
const NOTE = /^([a-gA-G])([+#b-]*)(\d?)$/;

/** It may be outside MIDI's range. Undefined if the name is not a note's. */
export function pitchOfName(name: string): number | undefined {
  const match = NOTE.exec(name);
  if (!match) return undefined;
  const [, letter = '', accidentals = '', octave] = match;
  let pitch = 12 * ((octave ? Number(octave) : USUAL_OCTAVE) + 1);
  for (const sign of accidentals) pitch += '+#'.includes(sign) ? 1 : -1;
  return pitch + LETTERS.indexOf(letter.toLowerCase());
}

export const isRestName = (name: string): boolean => /^r\d?$/.test(name);
