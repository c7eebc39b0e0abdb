import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { zipSync } from 'fflate';
import * as scores from 'groovelog/score';
import { fileOf } from '../../support/audio.ts';
import { scratch } from '../../support/scratch.ts';
import { FONT, junk, TUNE } from '../fixtures.ts';
import { cancelled, lastingSignal, refused, used } from '../outcomes.ts';

const { ScoreDataset, Synth } = scores;
const tune = () => scores.parseScore(TUNE, 'abc');

export const SCORES = {
  Synth: {
    close() {},
    prepare: () => () =>
      used(
        Synth.create({ soundFont: FONT }),
        (synth) => (synth.noteOn(0, 60, 90), synth.render(480)),
      ),
  },
  ScoreDataset: {
    usesPool: true,
    close() {},
    prepare() {
      const folder = scratch();
      for (const name of 'abcde') writeFileSync(`${folder}/${name}.abc`, `${TUNE}${name}`);
      return async () => {
        await cancelled((job) => ScoreDataset.open(folder, { ...job, cache: scratch() }));
        // The iterator is dropped while it reads ahead.
        return used(ScoreDataset.open(folder, { cache: scratch() }), (dataset) =>
          dataset[Symbol.asyncIterator]().next(),
        );
      };
    },
  },
  'Scores, in files': {
    isCall: true,
    prepare() {
      const [score, out, scale] = [tune(), scratch(), fileOf('Octave\n1\n2/1\n', 'a.scl')];
      return async () => {
        for (const type of ['mid', 'mxl', 'abc']) {
          await scores.writeScore(score, `${out}/tune.${type}`);
          await scores.readScore(`${out}/tune.${type}`);
        }
        await scores.writeNpy(scores.toRepresentation(score, 'note'), `${out}/notes.npy`);
        await scores.readNpy(`${out}/notes.npy`);
        await scores.readScale(scale);
        for (const read of [scores.readScores, scores.readNpy, scores.loadChordModel])
          await refused(read(junk()));
      };
    },
  },
  'Scores, synthesized': {
    isCall: true,
    usesPool: true,
    prepare(own) {
      const [score, path, signal] = [tune(), scratch('out.wav'), lastingSignal(own)];
      return async () => {
        await scores.listPresets(FONT);
        await scores.synthesize(score, { signal, soundFont: FONT });
        await cancelled((job) => scores.synthesizeToFile(score, path, { ...job, soundFont: FONT }));
      };
    },
  },
  'Scores, drawn': {
    isCall: true,
    usesPool: true,
    prepare() {
      const [score, out] = [tune(), scratch()];
      return async () => {
        await scores.writePianoRoll(score, `${out}/roll.png`);
        await scores.writeNotation(score, `${out}/notes.svg`);
        await cancelled((job) => scores.notationSvgs(score, job));
      };
    },
  },
  'Datasets, downloaded': {
    isCall: true,
    async prepare(own) {
      const zip = zipSync({ 'tune.abc': Buffer.from(TUNE), noise: randomBytes(200_000) });
      const server = createServer(({ url }, response) => {
        response.writeHead(url === '/missing.zip' ? 404 : 200, { 'content-length': zip.length });
        if (url === '/cut.zip') response.write(zip.subarray(0, 999), () => response.destroy());
        else response.end(zip);
      });
      await once(own(server).listen(0, '127.0.0.1'), 'listening');
      const [sha256, signal] = [createHash('sha256').update(zip).digest('hex'), lastingSignal(own)];
      const download = (name, options) => {
        const url = `http://127.0.0.1:${server.address().port}/${name}.zip`;
        return scores.downloadDataset({ name, archive: { url, sha256 } }, scratch(), {
          retries: 0,
          ...options,
        });
      };
      const archive = fileOf(zip);
      return async () => {
        await download('whole', { signal });
        await refused(download('missing', { signal }));
        await refused(download('cut', { signal }));
        await cancelled((job) => download('whole', job));
        await refused(scores.extractArchive(archive, scratch(), { maxBytes: 100_000 }));
        await cancelled((job) => scores.extractArchive(archive, scratch(), job));
      };
    },
  },
};
