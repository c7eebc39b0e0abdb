export { type NotationOptions, notationSvgs, writeNotation } from './pictures/notation.js';
export type { PictureFileOptions } from './pictures/output.js';
export { type PianoRollOptions, pianoRollSvg, writePianoRoll } from './pictures/roll.js';
