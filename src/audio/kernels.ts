// Chooses between the native kernels and their TypeScript twins, once for each thread.
import { createRequire } from 'node:module';
import { reasonOf } from '../errors.js';
import { errnoOf } from '../files/file-error.js';
import { decodeFlacFrame } from './decode/flac-frame.js';
import * as frames from './frames.js';
import { runPolyphase } from './polyphase.js';
import { averageChannels, readMono, readSamples, writeSamples } from './samples.js';
import { runSections } from './sections.js';
import { transformFrames } from './spectrum/transform.js';
import { addGrain } from './stretch/grain.js';
import { interpolate } from './stretch/interpolate.js';
import { columnPeaks } from './waveform/peaks.js';
import { encodeTile } from './waveform/tile.js';

const twins = {
  ...frames,
  addGrain,
  averageChannels,
  columnPeaks,
  decodeFlacFrame,
  encodeTile,
  interpolate,
  readMono,
  readSamples,
  runPolyphase,
  runSections,
  transformFrames,
  writeSamples,
};

export type Kernels = typeof twins;

/** What only the addon can do; `native/kernels.h` describes it. */
export interface NativeOnly {
  readonly mp3StateLength: number;
  readonly decodeMp3Frame: (
    state: Float32Array,
    frame: Uint8Array,
    channelCount: number,
    samples: Float32Array,
  ) => boolean;
  /** A hint for a large array that has not been written to yet. */
  readonly preferHugePages: (array: Float32Array) => void;
}

export interface Backend {
  readonly name: 'native' | 'js';
  /** The instruction set of the native kernels, or why they are not in use. */
  readonly detail: string;
  readonly kernels: Kernels;
  readonly native?: NativeOnly;
}

let chosen: Backend | undefined;

export function backend(): Backend {
  return (chosen ??= choose());
}

function choose(): Backend {
  const fallBack = (detail: string): Backend => ({ name: 'js', detail, kernels: twins });
  if (process.env.GROOVELOG_BACKEND === 'js') return fallBack('GROOVELOG_BACKEND=js is set');
  try {
    const require = createRequire(import.meta.url);
    const addon = require('../../../native/build/Release/groovelog.node') as Kernels &
      NativeOnly & { instructionSet: string };
    if (!Object.keys(twins).every((name) => name in addon)) {
      return fallBack('the native kernels were built for another version');
    }
    return { name: 'native', detail: addon.instructionSet, kernels: addon, native: addon };
  } catch (error) {
    const missing = errnoOf(error) === 'MODULE_NOT_FOUND';
    return fallBack(missing ? 'the native kernels are not built' : reasonOf(error));
  }
}
