import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseMidi } from 'midi-file';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readSongIni } from '#src/score/charts/song-ini.js';
import { Problems } from '#src/score/problems.js';
import { brief, chartOf, midi, named, noteOn, played, tempo, timeOf } from '../support/charts.ts';
import { needing, SONGS } from '../support/needs.ts';

const read = (bytes, options) => chartOf(bytes, 'notes.mid', options);

test('a band chart has five rails for each part and level', () => {
  const guitar = [played(0, 96, 160), played(480, 100, 161), played(0, 116, 960), played(0, 95)];
  const band = midi([
    [named('song'), tempo(0, 150), tempo(960, 100)],
    [named('PART DRUMS'), played(0, 96, 480), played(0, 101)],
    [named('PART GUITAR'), ...guitar, played(0, 101), played(160, 61), played(0, 40)],
    [named('PART BASS'), { tick: 0, type: 'text', text: '[ENHANCED_OPENS]' }, played(0, 83)],
    [named('PART VOCALS'), played(0, 62)],
  ]);
  const chart = read(band);
  assert.equal(chart.difficulties, ['Guitar Expert', 'Guitar Easy', 'Bass Hard', 'Drums Expert']);
  assert.equal(brief(chart.notes), ['tap 0 0', `hold 4 1-${641 / 480}`]);
  assert.equal([chart.rails, chart.bpm, timeOf(chart, 3)], [5, 150, 1.4]);
  const other = (difficulty) => brief(read(band, { difficulty }).notes);
  assert.equal(other('easy'), [`tap 1 ${1 / 3}`]);
  assert.equal(other('bass'), ['tap 0 0']);
  assert.equal(other('expert drums'), ['tap 0 0', 'tap 5 0']);
});

test('song.ini gives the names, the delay and the sustain cut-off', () => {
  const problems = new Problems('"song.ini"', 'line');
  const text = '[Song]\r\nName = A = B\r\nartist: C\r\ndelay=-250\r\nsustain_cutoff_threshold = 50';
  const ini = readSongIni(`${text}\r\n[other]\r\nname = no`, problems);
  const chart = read(midi([[played(0, 72, 50), played(480, 73, 60)]]), { ini });
  assert.equal(
    [chart.title, chart.artist, chart.offset, chart.difficulty, brief(chart.notes)],
    ['A = B', 'C', -0.25, 'Guitar Medium', ['tap 0 0', 'hold 1 1-1.125']],
  );
  readSongIni('[song]\ndelay = soon', problems);
  assert.equal(problems.warnings, ['line 2 of "song.ini": delay is no number, and was left out']);
});

test('a note that starts twice and ends once does not stretch the later ones', () => {
  const chart = read(midi([[noteOn(0, 98), played(0, 98), played(480, 98), played(960, 98)]]));
  assert.equal(brief(chart.notes), ['tap 2 0', 'tap 2 1', 'tap 2 2']);
});

test('ordinary music has a rail for each pitch', () => {
  const bytes = midi([
    [named('Caf\xe9'), tempo(480, 60)],
    [named('Piano'), played(0, 64, 960, 90), played(480, 60, 120, 30)],
    [named('Kit'), played(480, 36, 480, 127, 9), played(480, 64, 60, 1)],
  ]);
  const chart = read(bytes);
  assert.equal(chart.notes, [
    { type: 'hold', at: 0, rail: 2, until: 1, pitch: 64, velocity: 90 },
    { type: 'tap', at: 1, rail: 0, pitch: 36, velocity: 127 },
    { type: 'tap', at: 1, rail: 1, pitch: 60, velocity: 30 },
    { type: 'tap', at: 1, rail: 2, pitch: 64, velocity: 1 },
  ]);
  assert.equal([chart.title, chart.rails, timeOf(chart, 2)], ['Café', 3, 1.5]);
  assert.equal(chart.difficulties, ['All tracks', 'Track 2 Piano', 'Track 3 Kit']);
  assert.equal(brief(read(bytes, { difficulty: 'piano' }).notes), ['hold 1 0-2', 'tap 0 1']);
  // C, D and E lie on the easy frets by chance.
  assert.is(read(midi([[played(0, 60), played(60, 62), played(120, 64)]])).rails, 3);
});

test('type 2 tracks keep their own tempos, and SMPTE ticks ignore tempo', () => {
  const tracks = [60, 240].map((bpm) => [tempo(0, bpm), played(2000, 50)]);
  const separate = midi(tracks, { format: 2, ticksPerBeat: 500 });
  assert.equal([read(separate).bpm, read(separate, { difficulty: 'track 2' }).bpm], [60, 240]);
  const chart = read(midi([tracks[0]], { format: 0, framesPerSecond: 25, ticksPerFrame: 40 }));
  assert.is(timeOf(chart, chart.notes[0].at), 2);
});

needing(test, 'songs')('real Frets on Fire charts have the notes that midi-file finds', () => {
  const songs = readdirSync(SONGS).filter((name) => !name.includes('.'));
  assert.ok(songs.length > 0);
  for (const song of songs) {
    const bytes = readFileSync(join(SONGS, song, 'notes.mid'));
    const { header, tracks } = parseMidi(bytes);
    for (const [difficulty, lowest] of Object.entries({ amazing: 96, hard: 84 })) {
      const [expected, starts] = [new Set(), new Map()];
      let tick = 0;
      for (const { deltaTime, type, noteNumber } of tracks[1]) {
        const [beat, rail] = [(tick += deltaTime) / header.ticksPerBeat, noteNumber - lowest];
        if (!(rail >= 0 && rail < 5)) continue;
        if (type === 'noteOn') starts.set(rail, beat);
        const at = starts.get(rail);
        if (type !== 'noteOff' || !starts.delete(rail)) continue;
        expected.add(beat - at > 0.34 ? `hold ${rail} ${at}-${beat}` : `tap ${rail} ${at}`);
      }
      const { notes } = read(bytes, { difficulty });
      assert.equal([notes.length, new Set(brief(notes))], [expected.size, expected], song);
    }
  }
});

test.run();
