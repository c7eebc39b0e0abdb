import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { mixdown } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { noteTempo } from '#src/mix/note-tempo.js';
import { assertNear, hit, midi, osu, played, sm, songFolder, tempo } from '../support/charts.ts';
import { fails } from '../support/fails.ts';
import { groovelog, groovelogJson } from '../support/processes.ts';
import { reopen, tap, wavFile, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

const BAR = '1000 0100 0010 0001';
const SHORT = readFileSync(await wavFile(4800));

/** Three seconds of silence, with a one-frame click at each of the times. */
async function clicks(times) {
  const frames = new Set(times.map((time) => Math.round(time * 48_000)));
  return readFileSync(await wavFile(144_000, (frame) => (frames.has(frame) ? 0.5 : 0)));
}

test('in the mixdown, each note falls on its own click', () =>
  withEditor(async (editor) => {
    const timing = { MUSIC: 'song.wav', BPMS: '0=150,2=300', STOPS: '1=0.25' };
    const points = ['1730,400', '2000,250'];
    const notes = midi([
      [tempo(0, 100), tempo(480, 200), [0, 480, 960].flatMap((t) => played(t, 96))],
    ]);
    const cases = [
      [{ 'a.sm': sm({ ...timing, OFFSET: -0.123 }, BAR) }, [0.123, 0.523, 1.173, 1.373]],
      [{ 'a.sm': sm({ ...timing, OFFSET: 0.31 }, `0000${BAR.slice(4)}`) }, [0.09, 0.74, 0.94]],
      [{ 'a.osu': osu({ points, objects: [hit(30), hit(1930), hit(2500)] }) }, [0.03, 1.93, 2.5]],
      [{ 'notes.mid': notes, 'Song.INI': '[song]\ndelay = 70' }, [0.07, 0.67, 0.97]],
    ];
    for (const [files, times] of cases) {
      const path = songFolder(Object.assign(files, { 'song.wav': await clicks(times) }));
      const { offset } = await editor.importChart(path);
      assert.equal(await editor.lint(), []);
      const track = await editor.render();
      const { samples } = await mixdown(track);
      const heard = [];
      samples.forEach((sample, i) => sample !== 0 && i % 2 === 0 && heard.push([i / 2, sample]));
      const map = noteTempo(track.mix, track.notes);
      const struck = track.notes.filter(({ type }) => type !== 'BPM');
      assert.equal(
        heard,
        struck.map(({ at }) => [map.frameAt(at), 0.5]),
        path,
      );
      assert.ok(track.frames >= (3 - offset) * 48_000);
    }
  }));

test('an import is one event, which undo takes back and a second import does not repeat', () =>
  withEditor(async (first) => {
    const text = sm({ MUSIC: 'a.wav', OFFSET: -0.05, BPMS: '0=120,2=60' }, BAR, ['1000', 'Easy']);
    const path = songFolder({ 'a.sm': text, 'a.wav': SHORT });
    assert.equal(await first.importChart(path), {
      format: 'sm',
      title: 'Song',
      artist: 'Band',
      rails: 4,
      offset: 0.05,
      bpm: 120,
      difficulty: 'dance-single Hard',
      difficulties: ['dance-single Hard', 'dance-single Easy'],
      notes: 4,
      tempoChanges: 1,
      audio: [join(dirname(path), 'a.wav')],
      removed: { notes: 0, mix: 0 },
      changed: true,
      warnings: [],
    });
    const editor = await reopen(first);
    const keys = ['title', 'artist', 'difficulty', 'rails', 'offset', 'format'];
    assert.equal(
      keys.map((key) => editor.kv.get(`chart.${key}`)),
      ['Song', 'Band', 'dance-single Hard', 4, 0.05, 'sm'],
    );
    // The last note comes two seconds in, long after the audio's end.
    assert.equal(
      editor.mix.rows().map(({ type, at }) => `${type} ${at}`),
      ['tempo 0', 'load 0', 'unload 5'],
    );
    const { changed, warnings } = await editor.importChart(path);
    assert.equal([changed, warnings, editor.sequence], [false, [], 1]);
    await editor.undo();
    assert.equal(await editor.stateAt(editor.sequence), await editor.stateAt(0));
    await editor.close();
  }));

test('what makes way is reported, and effects outlive a change of difficulty', () =>
  withEditor(async (editor) => {
    const text = sm({ MUSIC: 'a.wav' }, BAR, ['1000', 'Easy']);
    const path = songFolder({ 'a.sm': text, 'a.wav': SHORT });
    await editor.addMusic({ title: 'Song', composer: 'Band', path: await wavFile(9), bpm: 99 });
    await editor.music('Song').add({ at: 4, bpm: 50 });
    await editor.mix.add({ type: 'tempo', at: 8, bpm: 99 });
    void editor.notes.add(tap(9));
    const told = [];
    const importing = editor.importChart(path, { onWarning: (message) => told.push(message) });
    await editor.mix.add({ type: 'volume', at: 0, deck: 1, gain: 0.5 });
    const report = await importing;
    assert.equal([report.removed, report.warnings], [{ notes: 1, mix: 1 }, told]);
    assert.match(told[0], /replaced 1 note row and 1 mix row and the music "Song"; undo/);
    assert.equal([editor.music('Song').info.bpm, editor.music('Song').rows()], [120, []]);

    const [kept] = editor.notes.rows();
    await editor.importChart(path, { difficulty: 'easy' });
    assert.equal(editor.notes.rows(), [kept]);
    assert.ok(editor.mix.rows().some(({ type }) => type === 'volume'));
    assert.equal(await editor.lint(), []);
  }));

test("audio is found as the games find it, and never outside the chart's folder", () =>
  withEditor(async (editor) => {
    const outside = await wavFile(9);
    const cases = [
      ['Audio\\CAFÉ.wav', ['audio/cafe\u0301.WAV', 'x.wav'], 'audio/cafe\u0301.WAV', /^$/],
      ['sub/../b.wav', ['b.wav', 'x.wav'], 'b.wav', /^$/],
      ['b.mp3', ['b.wav', 'x.wav'], 'b.wav', /"b.mp3" .* not found; .*b.wav" was used/],
      ['C:\\Songs\\b.wav', ['b.wav', 'x.wav'], 'b.wav', /outside/],
      ['', ['a.wav', 'x.wav'], 'a.wav', /^$/],
      ['', ['x.wav'], 'x.wav', /names no audio; .*x.wav" was used/],
      ['b.ogg', ['x.wav'], 'x.wav', /was used/],
      ['b.ogg', ['x.wav', 'y.wav'], '', /not found; give --audio/],
      ['../b.wav', ['../b.wav'], '', /outside the chart's folder/],
      [outside, [], '', /outside the chart's folder/],
    ];
    for (const [MUSIC, names, expected, pattern] of cases) {
      const files = Object.fromEntries(names.map((name) => [name, SHORT]));
      const path = songFolder({ 'a.sm': sm({ MUSIC, OFFSET: 0.5 }, BAR), ...files });
      const { audio, warnings } = await editor.importChart(path);
      assert.is(audio.map((file) => relative(dirname(path), file)).join(), expected, MUSIC);
      assert.match(warnings.join(), pattern);
      assert.equal([await editor.lint(), editor.kv.get('chart.offset')], [[], -0.5]);
      await editor.undo();
    }
    const path = songFolder({ 'a.sm': sm({ MUSIC: 'a.wav' }, BAR), 'a.wav': SHORT });
    assert.equal((await editor.importChart(path, { audio: outside })).audio, [outside]);
  }));

test('each stem gets a deck, and one that is unreadable a warning', () =>
  withEditor(async (editor) => {
    const stems = ['GUITAR.wav', 'song.wav', 'drums.wav', 'drums_1.wav', 'preview.wav'];
    const files = Object.fromEntries(stems.map((name) => [name, SHORT]));
    const path = songFolder({ 'notes.mid': midi([[played(0, 96)]]), ...files, 'bass.wav': 'RIFF' });
    const { audio, warnings } = await editor.importChart(path);
    assert.equal(
      audio.map((file) => basename(file)),
      ['song.wav', 'GUITAR.wav', 'drums_1.wav'],
    );
    assert.match(warnings.join(), /bass.wav.* imported without it/);
    assert.equal(
      editor.mix
        .rows()
        .flatMap(({ type, deck, title }) => (type === 'load' ? `${deck} ${title}` : [])),
      ['1 My song', '2 My song (guitar)', '3 My song (drums_1)'],
    );
    assertNear((await mixdown(await editor.render())).samples[100], 0.75, 1e-6);
  }));

test('a refused import changes nothing', () =>
  withEditor(async (editor) => {
    const path = songFolder({ 'a.sm': sm({}, BAR) });
    const huge = songFolder({ 'a.sm': '' });
    truncateSync(huge, 2 ** 25 + 1);
    await fails(
      editor.importChart(huge),
      'out_of_range',
      /a.sm" is larger than the limit of 32 MiB/,
    );
    await fails(editor.importChart(scratch('gone.sm')), 'not_found', /gone.sm/);
    await fails(editor.importChart(dirname(path)), 'io_error', /it is a folder/);
    await fails(editor.importChart(path, { audio: scratch('x.ogg') }), 'not_found', /x.ogg/);
    await fails(
      editor.importChart(path, { level: 1 }),
      'invalid_argument',
      /unknown field "level"/,
    );
    const controller = new AbortController();
    const importing = editor.importChart(path, { signal: controller.signal });
    controller.abort('stop');
    assert.is(await importing.catch((reason) => reason), 'stop');
    assert.is(editor.sequence, 0);
  }));

test('groovelog import makes the project, and leaves none for a bad chart', async () => {
  const project = scratch('game');
  const path = songFolder({
    'A.SM': sm({}, BAR, ['1000', 'Easy']),
    'b.osu': osu({ objects: ['x'] }),
  });
  const audio = await wavFile(9);
  const { stdout } = groovelog('import', project, path, '--difficulty', 'easy', '--audio', audio);
  assert.match(
    stdout,
    /"Song" by Band, dance-single Easy\n1 note on 4 rails.*"dance-single Hard"/s,
  );
  const again = groovelogJson('import', project, path, '--difficulty', 'easy', '--audio', audio);
  assert.equal([again.format, again.changed], ['sm', false]);

  const failed = scratch('game');
  for (const [source, pattern] of [
    [join(dirname(path), 'b.osu'), /line 14 of .*b.osu/],
    [dirname(path), /song's folder; give a chart in it/],
  ]) {
    const { status, stderr } = groovelog('import', failed, source);
    assert.equal([status, existsSync(failed)], [1, false]);
    assert.match(stderr, pattern);
  }
});

test.run();
