// Chooses between the native kernels and their TypeScript twins, once for each thread.
import { createRequire } from 'node:module';
import { reasonOf } from '../errors.js';
import { errnoOf } from '../files/file-error.js';
import { runPolyphase } from './polyphase.js';
import { columnPeaks } from './waveform/peaks.js';
import { encodeTile } from './waveform/tile.js';

const twins = { columnPeaks, encodeTile, runPolyphase };

export type Kernels = typeof twins;

export interface Backend {
  readonly name: 'native' | 'js';
  /** The instruction set of the native kernels, or why they are not in use. */
  readonly detail: string;
  readonly kernels: Kernels;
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
    const addon = require('../../../native/build/Release/groovelog.node') as Kernels & {
      instructionSet: string;
    };
    return { name: 'native', detail: addon.instructionSet, kernels: addon };
  } catch (error) {
    const missing = errnoOf(error) === 'MODULE_NOT_FOUND';
    return fallBack(missing ? 'the native kernels are not built' : reasonOf(error));
  }
}
