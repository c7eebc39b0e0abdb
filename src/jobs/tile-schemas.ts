import { MAX_SIDE } from '../audio/waveform/tile.js';
import { integer } from '../validate.js';

export const side = integer(1, MAX_SIDE);
export const pcmPerPixel = integer(1, 2 ** 32);
