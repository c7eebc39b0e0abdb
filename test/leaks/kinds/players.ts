import { mixdown, mixdownToFile, Player } from 'groovelog';
import { scratch } from '../../support/scratch.ts';
import { alsaFile, alsaWith } from '../../support/sound-systems.ts';
import {
  FONT,
  hostPlayer,
  junk,
  music,
  newProject,
  project,
  QUICK,
  sink,
  SOUND,
} from '../fixtures.ts';
import { cancelled, lastingSignal, refused, used } from '../outcomes.ts';

export const PLAYERS = {
  'Player, null': {
    staysAlive: true,
    prepare: () => () => used(Player.create(QUICK), (player) => player.play()),
  },
  'Player, stream': {
    usesPool: true,
    async prepare(own) {
      const output = sink();
      const { track } = await project();
      own({ emitter: output, close: () => output.destroy() });
      return () =>
        used(Player.create({ track, output }), (player) =>
          player.play().then(() => player.ended()),
        );
    },
  },
  'Player, device': {
    needs: ['naudiodon'],
    prepare() {
      const { env } = alsaFile();
      return () => {
        Object.assign(process.env, env);
        return used(Player.create(), (player) => player.play().then(() => player.pause()));
      };
    },
  },
  'Player, list of devices': {
    isCall: true,
    needs: ['naudiodon'],
    prepare() {
      Object.assign(process.env, alsaFile().env);
      return () => Player.devices();
    },
  },
  'Player, new tracks': {
    isCall: true,
    usesPool: true,
    async prepare(own) {
      const [{ track }, { track: other }, signal] = [
        await project(),
        await newProject(4),
        lastingSignal(own),
      ];
      const player = own(await Player.create({ output: sink(), track, mode: 'prerender' }));
      return async () => {
        await cancelled((job) => player.setTrack(other, job));
        for (const next of [other, track]) await player.setTrack(next, { signal });
      };
    },
  },
  'Player, refused': {
    isCall: true,
    usesPool: true,
    needs: ['naudiodon'],
    async prepare() {
      const [{ track }, env] = [await project(), alsaWith('')];
      return async () => {
        Object.assign(process.env, env);
        await refused(Player.create());
        await cancelled((job) =>
          Player.create({ ...job, output: sink(), track, mode: 'prerender' }),
        );
      };
    },
  },
  LiveDeck: {
    usesPool: true,
    close: (deck) => deck.unload(),
    async prepare() {
      const player = await hostPlayer();
      return () =>
        used(player.load(SOUND, { bpm: 120 }), async (deck) => {
          deck.addEffect({ type: 'filter', mode: 'lowpass', hz: 400 });
          deck.bpm = 128;
          await Promise.all([deck.play(), player.play()]);
          await player.pause();
        });
    },
  },
  Sample: {
    usesPool: true,
    close: (sample) => sample.unload(),
    async prepare() {
      const player = await hostPlayer();
      return () => used(player.loadSample(SOUND), (sample) => sample.play());
    },
  },
  LiveSynth: {
    async prepare() {
      const player = await hostPlayer();
      return () =>
        used(player.createSynth({ soundFont: FONT }), (synth) => synth.noteOn(0, 60, 90));
    },
  },
  'Sounds, refused': {
    isCall: true,
    usesPool: true,
    async prepare() {
      const [player, path] = [await hostPlayer(), await music()];
      return async () => {
        await refused(player.load(junk()));
        await refused(player.createSynth({ soundFont: junk() }));
        await cancelled((job) => player.loadSample(path, job));
      };
    },
  },
  Mixdowns: {
    isCall: true,
    usesPool: true,
    async prepare(own) {
      const [{ track }, path, signal] = [await project(), scratch('mix.wav'), lastingSignal(own)];
      return async () => {
        await mixdown(track, { signal });
        await mixdownToFile(track, path, { signal });
        await cancelled((job) => mixdownToFile(track, path, job));
      };
    },
  },
};
