// Tries each part of an installation for real. Each check loads what it needs by itself, so that one
// broken dependency is reported and does not hide the rest.
import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { backend } from '../audio/kernels.js';
import { loadSharp } from '../audio/picture/sharp.js';
import { GroovelogError, reasonOf } from '../errors.js';
import { OPTIONAL_PARTS, type Trial } from './optional-parts.js';

export interface Check {
  name: string;
  /** Only `failed` is a fault. `absent` is said of an optional part. */
  status: 'ok' | 'slow' | 'absent' | 'failed';
  detail: string;
}

const NEEDED_PARTS: Record<string, Trial> = {
  async log(folder) {
    const { Editor } = await import('../editor/editor.js');
    const path = join(folder, 'project');
    const writer = await Editor.open(path);
    await writer.kv.set('check', 1).finally(() => writer.close());
    const reader = await Editor.open(path, { readOnly: true });
    const value = reader.kv.get('check');
    await reader.close();
    if (value !== 1) throw new Error('an edit was not there after reopening');
    return 'an edit was written and read back';
  },
  async workers(folder) {
    const { decodeAudio, writeWav } = await import('../audio.js');
    const path = join(folder, 'check.wav');
    await writeWav({ sampleRate: 48_000, channelCount: 1, samples: Float32Array.of(0.5) }, path);
    const { samples } = await decodeAudio(path);
    if (samples[0] !== 0.5) throw new Error('a worker decoded a WAV file wrongly');
    return `a worker decoded audio; up to ${availableParallelism()} run at once`;
  },
  async images() {
    const sharp = await loadSharp();
    const tile = backend().kernels.encodeTile(Float32Array.of(-1, 1), 2, 1, 1);
    const pixel = await sharp(tile).raw().toBuffer();
    if (!pixel.every((byte) => byte === 255)) throw new Error('a tile decoded wrongly');
    return `sharp ${sharp.versions.sharp} decoded a tile`;
  },
};

export async function checkInstallation(): Promise<{ backend: string; checks: Check[] }> {
  const { name, detail } = backend();
  const hint = 'for the native ones, install a C++ compiler and run `npm rebuild groovelog`';
  const checks: Check[] = [
    name === 'native'
      ? { name: 'kernels', status: 'ok', detail: `native, ${detail}` }
      : { name: 'kernels', status: 'slow', detail: `js, because ${detail}; ${hint}` },
  ];
  for (const [trial, attempt] of Object.entries({ ...NEEDED_PARTS, ...OPTIONAL_PARTS })) {
    let folder: string | undefined;
    try {
      folder = await mkdtemp(join(tmpdir(), 'groovelog-doctor-'));
      checks.push({ name: trial, status: 'ok', detail: await attempt(folder) });
    } catch (error) {
      const isAbsent =
        trial in OPTIONAL_PARTS && error instanceof GroovelogError && error.code === 'unsupported';
      checks.push({ name: trial, status: isAbsent ? 'absent' : 'failed', detail: reasonOf(error) });
    }
    if (folder) await rm(folder, { recursive: true, force: true });
  }
  return { backend: name, checks };
}
