import { readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeAudio } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertAllLikeFfmpeg, decoded, encoded, encodedAll, fileOf } from '../../support/audio.ts';
import { fails } from '../../support/fails.ts';
import { needing } from '../../support/needs.ts';
import { groovelog } from '../../support/processes.ts';
import { scratch } from '../../support/scratch.ts';

const withFfmpeg = needing(test, 'ffmpeg');

withFfmpeg('other formats decode through ffmpeg, from a path or from bytes', async () => {
  const paths = encodedAll([
    ['a.m4a', ''],
    ['a.m4a', '-c:a alac'],
    ['a.wma', ''],
    ['a.webm', ''],
    ['a.wav', '-c:a adpcm_ms'],
  ]);
  for (const [i, pcm] of (await assertAllLikeFfmpeg(paths)).entries()) {
    assert.equal(await decoded(readFileSync(paths[i])), pcm);
  }
});

withFfmpeg('a name that looks like an option or a protocol is a name', async () => {
  const path = encoded('a.m4a');
  const { samples } = await decoded(path);
  const odd = join(dirname(path), '-i concat:a|b $(x).M4A');
  renameSync(path, odd);
  assert.equal((await decodeAudio(odd)).samples, samples);
});

withFfmpeg('a playlist is not followed', async () => {
  const list = `ffconcat version 1.0\nfile '${encoded('a.wav')}'\n`;
  await fails(decodeAudio(fileOf(list, 'a.m4a')), 'unsupported', /a\.m4a/);
});

withFfmpeg("a file that ffmpeg cannot read fails with ffmpeg's reason", async () => {
  const cut = fileOf(readFileSync(encoded('a.m4a')).subarray(0, 3000), 'cut.m4a');
  await fails(decodeAudio(cut), 'unsupported', /cut\.m4a.*ffmpeg could not read it.*moov/);
});

withFfmpeg('with no ffmpeg, the error says that it is needed', () => {
  const env = { ...process.env, GROOVELOG_FFMPEG: scratch('missing') };
  const { status, stderr } = groovelog('waveform', encoded('a.m4a'), '-o', scratch(), { env });
  assert.is(status, 1);
  assert.match(stderr, /a\.m4a.*ffmpeg/);
});

test.run();
