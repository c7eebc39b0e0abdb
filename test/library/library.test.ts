import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine, mixdown } from 'groovelog';
import { decodeAudio, writeWav } from 'groovelog/audio';
import { SqlStore } from 'groovelog/store';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { groove } from '../support/grooves.ts';
import { near, noiseFile, tonesFile, trackOf } from '../support/mixing.ts';
import { needing, SONGS } from '../support/needs.ts';
import { runProgram } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

const [NOISE, TONE] = [await noiseFile(3), await tonesFile(3, [440])];
const titlesOf = (entries) => entries.map(({ title }) => title);
const hashOf = ({ samples }) => createHash('md5').update(samples).digest('hex');
const play = (title, more) => [
  { type: 'load', deck: 1, at: 0, title, ...more },
  { type: 'unload', deck: 1, at: 4 },
  { type: 'tempo', at: 0, bpm: 125 },
];

async function withEngine(work, path = scratch('library.db'), options = {}) {
  const engine = await Engine.open(path, options);
  try {
    return await work(engine.library, engine);
  } finally {
    await engine.close();
  }
}

async function grooveFile(path, name, bpm, options = {}) {
  const pcm = groove(name, bpm, { seconds: 12, ...options });
  await writeWav(pcm, path, { bits: 32 });
  return path;
}

test('from an editor to a push to a new process: the same samples, with the project gone and all moved', async () => {
  const [home, moved] = [scratch(), scratch('moved')];
  mkdirSync(join(home, 'audio'));
  copyFileSync(NOISE, join(home, 'audio/ノイズ.wav'));
  const track = await withEngine(
    async (library, engine) => {
      const editor = await engine.openEditor(scratch('set'), { author: { name: 'Test' } });
      await editor.addMusic({
        title: 'A',
        composer: 'X',
        path: join(home, 'audio/ノイズ.wav'),
        bpm: 120,
        firstBeat: 77,
      });
      await editor.music('A').add({ at: 1 / 3, bpm: 133.3 });
      await editor.mix.addAll([
        ...play('A'),
        { type: 'echo', deck: 1, at: 1 / 7, wet: 0.3, feedback: 0.5 },
      ]);
      await editor.notes.add({ type: 'tap', rail: 1, at: 2 });
      const rendered = await editor.render('My set');
      await library.push(rendered);
      await editor.destroy();
      assert.equal(await library.searchTracks('my'), [rendered]);
      return rendered;
    },
    join(home, 'library.db'),
  );
  const expected = hashOf(await mixdown(track));
  renameSync(home, moved);
  const { stdout, stderr } = runProgram(
    `import { createHash } from 'node:crypto';
     import { Engine, mixdown } from 'groovelog';
     const engine = await Engine.open(process.argv[1], { readOnly: true });
     const track = await engine.library.getTrack('My set');
     console.log(JSON.stringify([createHash('md5').update((await mixdown(track)).samples).digest('hex'), track.commits]));
     await engine.close();`,
    [join(moved, 'library.db')],
  );
  assert.equal([stderr, JSON.parse(stdout)], ['', [expected, track.commits]]);
});

test('a library that is moved alone still finds its audio', async () => {
  const [path, moved] = [scratch('library.db'), join(scratch(), 'deeper/library.db')];
  await withEngine((library) => library.pushMusic({ title: 'A', path: TONE, bpm: 120 }), path);
  mkdirSync(join(moved, '..'));
  renameSync(path, moved);
  assert.is((await withEngine((library) => library.getMusic('A'), moved)).path, TONE);
});

test('a push replaces, is all or nothing, and never changes the sound of another track', () =>
  withEngine(async (library) => {
    await library.push(trackOf(NOISE, []));
    await library.push(trackOf(NOISE, [], { beats: 2 }));
    const first = await library.getTrack('Set');
    assert.equal([await library.searchTracks(), first.frames], [[first], 48_000]);
    await library.push({ ...trackOf(TONE, [], { music: { bpm: 99 } }), title: 'Second' });
    assert.equal([await library.getTrack('Set'), (await library.getMusic('A')).bpm], [first, 99]);

    const broken = { ...trackOf(TONE, []), title: 'Broken' };
    broken.music.push(
      ...['B', 'C'].map((title, i) => ({
        ...broken.music[0],
        title,
        path: [NOISE, '/gone.wav'][i],
      })),
    );
    await fails(library.push(broken), 'not_found', /gone\.wav/);
    await fails(library.push({ ...broken, mix: [] }), 'invalid_argument', /no tempo/);
    await library.push(trackOf(TONE, []), { signal: AbortSignal.abort('stop') }).then(
      () => assert.unreachable(),
      (reason) => assert.is(reason, 'stop'),
    );
    assert.equal(
      [titlesOf(await library.searchTracks()), titlesOf(await library.searchMusic())],
      [['Second', 'Set'], ['A']],
    );

    const elsewhere = scratch('tone.wav');
    copyFileSync(TONE, elsewhere);
    await library.pushMusic({ ...(await library.getMusic('A')), path: elsewhere });
    assert.equal(
      (await library.searchTracks()).map(({ music }) => music[0].path),
      [elsewhere, NOISE],
    );
  }));

test('music that a track plays is deleted only with the track', () =>
  withEngine(async (library) => {
    void library.push(trackOf(NOISE, []));
    await fails(library.deleteMusic('A'), 'invalid_argument', /"A" is played by "Set"/);
    assert.equal(
      [await library.deleteMusic('A', { withTracks: true }), await library.deleteMusic('A')],
      [true, false],
    );
    assert.equal([await library.searchTracks(), await library.deleteTrack('Set')], [[], false]);
    await fails(library.getTrack('Set'), 'not_found', /no track titled "Set"/);
    await fails(library.getPcm('A'), 'not_found', /library has no music titled "A"/);
  }));

test("a project loads the library's music, but its own comes first", () =>
  withEngine(async (library, engine) => {
    const editor = await engine.openEditor(scratch('set'));
    const problems = async () =>
      (await editor.lint()).map(({ rule, message }) => `${rule} ${message}`).join();
    await editor.mix.addAll(play('A'));
    assert.match(await problems(), /unknown-music.*nor has the library/);
    await library.pushMusic({ title: 'A', path: TONE });
    assert.match(await problems(), /unknown-music.*has no tempo/);
    await library.pushMusic({ title: 'A', path: TONE, bpm: 110, rows: [{ at: 1, bpm: 112 }] });
    const { music, commits } = await editor.render();
    assert.equal(
      [music[0].path, music[0].rows[0].bpm, Object.keys(commits)],
      [TONE, 112, ['mix', 'notes']],
    );
    await library.pushMusic({ title: 'A', composer: 'Y', path: TONE, bpm: 90 });
    assert.match(await problems(), /ambiguous-music/);
    await fails(library.getMusic('A'), 'invalid_argument', /give its composer/);
    await editor.addMusic({ title: 'A', composer: 'Own', path: NOISE, bpm: 120 });
    assert.is((await editor.render()).music[0].path, NOISE);
    assert.equal((await library.pushMusic(editor.music('A'))).audio, editor.music('A').info.audio);

    await engine.close();
    await fails(editor.kv.set('a', 1), 'closed', /closed/);
    await fails(library.searchMusic(), 'closed', /closed/);
    await fails(engine.openEditor(scratch('other')), 'closed', /closed/);
  }));

test("a music's samples and cached tiles can be fetched", () =>
  withEngine(async (library) => {
    const path = await grooveFile(scratch('a.wav'), 'house', 124);
    const music = await library.pushMusic({ path });
    const pcm = await library.getPcm(music);
    assert.is(
      hashOf(pcm),
      hashOf(await decodeAudio(path, { sampleRate: 48_000, channelCount: 2 })),
    );
    assert.equal([music.title, music.bpm, music.audio.frames], ['a', 124, pcm.samples.length / 2]);
    const [miss, hit] = [
      await library.getTiles('a', { width: 64 }),
      await library.getTiles('a', { width: 64, start: 1, end: 2 }),
    ];
    assert.equal([miss.hit, hit.hit, hit.tiles[0]], [false, true, [miss.tiles[0][1]]]);
  }));

test('what is no library, or a newer one, is refused and left alone; a read-only one takes no change', async () => {
  const [text, path] = [scratch('notes.txt'), scratch('library.db')];
  writeFileSync(text, 'precious'.repeat(99));
  await fails(Engine.open(text), 'invalid_argument', /not a music library: it is no database/);
  assert.is(readFileSync(text, 'utf8').length, 792);
  await fails(Engine.open(path, { readOnly: true }), 'not_found', /no music library/);
  await withEngine(() => {}, path);
  await withEngine(
    (library) => fails(library.deleteTrack('Set'), 'unsupported', /read-only/),
    path,
    { readOnly: true },
  );
  const raw = await SqlStore.open({ path });
  await Promise.all([raw.execute('PRAGMA user_version = 2'), raw.close()]);
  await fails(Engine.open(path), 'unsupported', /schema 2/);
});

needing(test, 'ffmpeg')(
  'a folder is added by its tags and its beats, and again changes nothing',
  () =>
    withEngine(async (library) => {
      const folder = scratch();
      for (const name of ['one', 'two']) mkdirSync(join(folder, name));
      await grooveFile(join(folder, 'one/song.wav'), 'rock', 100);
      await grooveFile(join(folder, 'two/song.wav'), 'house', 128);
      const source = await grooveFile(scratch('a.wav'), 'rock', 160);
      ffmpeg(
        '-i',
        source,
        '-metadata',
        'title=夜 Été',
        '-metadata',
        'artist=X',
        '-id3v2_version',
        3,
        join(folder, 'a.MP3'),
      );
      ffmpeg(
        '-i',
        source,
        '-metadata',
        'title=Half',
        '-metadata',
        'BPM=80',
        '-f',
        'flac',
        join(folder, 'b.wav'),
      );
      copyFileSync(TONE, join(folder, 'c.wav'));
      copyFileSync(TONE, join(folder, 'copy of c.wav'));
      writeFileSync(join(folder, 'bad.mp3'), 'no music');
      writeFileSync(join(folder, 'cover.jpg'), 'no music');

      const [results, progress] = [[], []];
      const summary = await library.add(folder, {
        onResult: (result) => results.push(result),
        onProgress: (each) => progress.push(each),
      });
      assert.equal(
        [summary.added, summary.skipped, summary.failed, progress.at(-1)],
        [5, 1, 1, { done: 7, total: 7 }],
      );
      assert.match(summary.failures[0].error.message, /bad\.mp3/);
      assert.match(results[3].warnings[0], /no beat/);
      const all = await library.searchMusic();
      assert.equal(
        all.map(({ title, composer, bpm }) => [title, composer, bpm && Math.round(bpm)]),
        [
          ['c', '', undefined],
          ['Half', '', 80],
          ['song', '', 100],
          ['song (two)', '', 128],
          ['夜 Été', 'X', 160],
        ],
      );
      assert.is((await library.add([folder])).added, 0);
      assert.equal(await library.searchMusic(), all);

      renameSync(join(folder, 'a.MP3'), join(folder, 'z.mp3'));
      rmSync(join(folder, 'bad.mp3'));
      assert.equal(await library.add(folder), { added: 0, skipped: 6, failed: 0, failures: [] });
      assert.is((await library.getMusic('夜 Été')).path, join(folder, 'z.mp3'));
    }),
);

test('of music that sounds alike, the nearer tempo comes first, and half time counts as near', () =>
  withEngine(async (library) => {
    await library.pushMusic([
      ...[120, 124, 150, 60].map((bpm) => ({ title: `${bpm}`, path: NOISE, bpm })),
      { title: 'tone', path: TONE, bpm: 120 },
    ]);
    assert.equal(titlesOf(await library.similar('120')), ['124', '60', '150', 'tone']);
    await library.deleteMusic('124');
    assert.equal(titlesOf(await library.similar('120', { limit: 1 })), ['60']);
  }));

needing(
  test,
  'ffmpeg',
  'songs',
)('a quiet MP3 of a clip is nearest to it, and then another part of its song', () =>
  withEngine(async (library) => {
    const songs = ['Feelings', 'Metal madness', 'War of freedom', 'Escape from chaosland'];
    const clip = (song, title, from, ...options) => {
      const path = scratch(options.length > 0 ? 'a.mp3' : 'a.wav');
      ffmpeg('-ss', from, '-t', 20, '-i', `${SONGS}/${song}/song.ogg`, ...options, path);
      return { title, composer: song, path, bpm: 120 };
    };
    await library.pushMusic(
      songs.flatMap((song) => [
        clip(song, 'first', 60),
        clip(song, 'later', 80),
        clip(song, 'copy', 60, '-af', 'volume=0.3', '-ar', 32_000),
      ]),
    );
    for (const composer of songs) {
      const [copy, next] = await library.similar({ title: 'first', composer });
      assert.equal([copy.title, copy.composer, next.composer], ['copy', composer, composer]);
      near(copy.distance, 0, 0.05);
    }
  }),
);

test.run();
