import { createReadStream, readFileSync } from 'node:fs';
import * as audio from 'groovelog/audio';
import { encoded } from '../../support/audio.ts';
import { startRedis } from '../../support/redis.ts';
import { scratch } from '../../support/scratch.ts';
import { collect } from '../census.ts';
import { junk, music, ports, SOUND } from '../fixtures.ts';
import { cancelled, lastingSignal, refused, used } from '../outcomes.ts';

const IMAGE = { width: 512, height: 512, pixelFormat: 'gray8', pixels: new Uint8Array(512 * 512) };
const TILES = {
  pcm: SOUND.samples,
  channelCount: 2,
  pcmPerPixel: 480,
  xPixelsPerImage: 256,
  yPixels: 64,
};

const streamKind = (name) => ({
  needs: ['ffmpeg'],
  close: (stream) => stream.return(),
  prepare() {
    const path = encoded(name, '', { frames: 200_000 });
    return () => used(audio.streamAudio(path), (stream) => stream.next());
  },
});

/** Each runs to its end, and is then cancelled. */
const jobsKind = (...jobs) => ({
  isCall: true,
  usesPool: true,
  async prepare(own) {
    const [path, signal] = [await music(), lastingSignal(own)];
    return async () => {
      for (const start of jobs) {
        await start(path, { signal });
        await cancelled((job) => start(path, job));
      }
    };
  },
});

export const AUDIO = {
  WaveformCache: {
    usesPool: true,
    prepare() {
      const path = scratch('cache');
      return () =>
        used(audio.WaveformCache.open({ path }), async (cache) => {
          await cache.clear();
          await cache.tiles(await music());
        });
    },
  },
  WaveformWorker: {
    needs: ['redis'],
    staysAlive: true,
    async prepare(own) {
      const { url: queue, stop } = await startRedis();
      own({ close: stop });
      return () =>
        used(audio.WaveformWorker.start({ queue }), async () =>
          audio.generateWaveforms(await music(), scratch(), { queue, format: ['dat'] }),
        );
    },
  },
  ...Object.fromEntries(
    ['wav', 'flac', 'mp3', 'ogg', 'opus', 'm4a'].map((type) => [
      `streamAudio, half a .${type}`,
      streamKind(`music.${type}`),
    ]),
  ),
  'streamAudio, dropped': {
    needs: ['ffmpeg'],
    isCall: true,
    async prepare() {
      const inputs = [await music(), readFileSync(encoded('a.m4a', '', { frames: 200_000 }))];
      return async () => {
        for (const input of inputs) await audio.streamAudio(input).next();
        await collect();
      };
    },
  },
  'Audio, decoded and analysed': jobsKind(
    (path, job) => audio.decodeAudio(path, { ...job, sampleRate: 44_100 }),
    (path, job) => audio.detectBeats(path, job),
    (_, job) => audio.stft(SOUND.samples, { ...job, workerThreadCount: 2 }),
    (_, job) => audio.writeWav(SOUND, scratch('out.wav'), job),
  ),
  'Audio, drawn': jobsKind(
    (path, job) =>
      audio.generateWaveforms(path, scratch(), { ...job, format: ['webp', 'png', 'dat'] }),
    (path, job) =>
      audio.generateWaveforms({ name: 'piped', stream: createReadStream(path) }, scratch(), job),
    (path, job) =>
      audio.writeSpectrogram(path, scratch('out.png'), { ...job, width: 240, height: 160 }),
    (_, job) => audio.encodeWaveformWebps({ ...TILES, ...job }),
  ),
  'Images, encoded': {
    isCall: true,
    prepare: () => async () => {
      await audio.encodeWebp(IMAGE);
      await audio.writeWebp(IMAGE, scratch('out.webp'));
    },
  },
  'Audio, refused': {
    isCall: true,
    usesPool: true,
    async prepare(own) {
      const queue = `redis://127.0.0.1:${(await ports(own)).deaf}`;
      return async () => {
        await refused(audio.streamAudio(junk()).next());
        await refused(audio.decodeAudio(readFileSync(junk())));
        await refused(audio.WaveformCache.open({ path: junk() }));
        await refused(audio.WaveformWorker.start({ queue }));
        await refused(audio.generateWaveforms(await music(), scratch(), { queue }));
      };
    },
  },
};
