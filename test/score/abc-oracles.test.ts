import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import abcjs from 'abcjs';
import { GroovelogError, listNotes, parseScore, parseScores, validateScore } from 'groovelog/score';
import { parseMidi } from 'midi-file';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { casesOf, matchesCase, sameNotes } from '../support/corpus.ts';
import { needing } from '../support/needs.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';
import { heard } from '../support/scores.ts';

const KEYS = ['C', 'G', 'Bb', 'F#m', 'Edor', 'Amix', 'Ebm', 'Flyd', 'D =c', 'Gm transpose=3'];

/** A tune within what both programs play as the standard says. Only abc2midi knows of parts. */
function randomTune(random, number, hasParts) {
  const { pick, below } = random;
  const some = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  // One octave, since the two differ on whether an accidental reaches the others.
  const pitch = (from = 'FGABcde') => pick(['', '', '', '^', '_', '=']) + pick(from);
  const beat = () =>
    pick([
      () => `${pitch()}2`,
      () => `"Am"${pitch()}${pitch()}`,
      () => `(${pitch()}3/2${pitch()}/)`,
      () => pitch() + pick(['>', '<', '>>']) + pitch(),
      () => `(3${pitch()}z${pitch()}`,
      () => `(3:2:2${pitch()}2${pitch()}`,
      () => `[${pitch('FGA')}2${pitch('cde')}2]`,
      () => pick(['G-G', '[Ac]-[Ac]', '[F-d][Fe]', 'z2']),
    ])();
  const bar = () => some(3, beat).join(' ');
  const voices = some(1 + below(2), (i) => `V:${i + 1}`);
  // abcjs needs as many lines in each voice.
  const bars = () =>
    some(2 + below(2), bar).join(voices.length > 1 ? '|' : pick(['|', '|\\\n', '|\n']));
  const section = (shape) =>
    [
      `|:${bars()}:|`,
      `|:${bars()}|1${bar()}:|2${bar()}||`,
      `|:${bars()}|[1,3${bar()}:|[2${bar()}:|[4${bar()}||`,
    ][shape];
  // Voices must be equally long where parts join, so they share their music there.
  const part = (label) => {
    const music = section(below(3));
    const lines = voices.map((voice) => `${voice}\n${hasParts ? music : section(below(3))}\n`);
    return (hasParts ? `P:${label}\n` : '') + lines.join('');
  };
  const order = hasParts ? `P:${pick(['BA', 'A2B', '(AB)2A'])}\n` : '';
  return `X:${number}\nM:3/4\nL:1/8\n${order}K:${pick(KEYS)}\n${part('A')}${part('B')}`;
}

/** abc2midi starts each note a tick late. */
function notesOfMidi(path) {
  const notes = [];
  for (const events of parseMidi(readFileSync(path)).tracks) {
    const open = Array.from({ length: 128 }, () => []);
    let tick = 0;
    for (const { deltaTime, type, noteNumber } of events) {
      tick += deltaTime;
      if (type === 'noteOn') open[noteNumber].push(tick - 1);
      if (type !== 'noteOff') continue;
      const start = open[noteNumber].shift();
      notes.push([start / 480, (tick - start) / 480, noteNumber]);
    }
  }
  return notes;
}

needing(test, 'corpus')('the corpus', () => {
  for (const each of casesOf('abc'))
    matchesCase(listNotes(parseScore(readFileSync(each.path), 'abc')), each);
});

needing(test, 'abc2midi')('a book of random tunes sounds as in abc2midi', () => {
  const [random, path] = [seeded(1), scratch('tune')];
  const tunes = Array.from({ length: 30 }, (_, i) => randomTune(random, i + 1, i % 2 === 0));
  const scores = parseScores(tunes.join('\n'), 'abc', { onWarning: assert.unreachable });
  // It is given one at a time, since a tune of a book can change how it plays the next.
  for (const [i, tune] of tunes.entries()) {
    // Left alone, it swings broken rhythms and spreads chords.
    writeFileSync(`${path}.abc`, tune.replace('K:', '%%MIDI ratio 3 1\n%%MIDI chordattack 0\nK:'));
    execFileSync('abc2midi', [`${path}.abc`, '-NGUI', '-o', `${path}.mid`]);
    sameNotes(heard(scores[i], 'beats'), notesOfMidi(`${path}.mid`), 0.01, tune);
  }
});

test('random tunes sound as in abcjs', () => {
  const random = seeded(2);
  for (let i = 0; i < 25; i++) {
    const text = randomTune(random, 1, false);
    const { tracks } = abcjs.parseOnly(text)[0].setUpAudio({ chordsOff: true });
    const notes = tracks.flat().filter(({ cmd }) => cmd === 'note');
    const expected = notes.map(({ start, duration, pitch }) => [4 * start, 4 * duration, pitch]);
    sameNotes(heard(parseScore(text, 'abc'), 'beats'), expected, 0.01, text);
  }
});

test('any text gives a valid score or a GroovelogError', () => {
  const { pick, below } = seeded(3);
  // prettier-ignore
  const pieces = [
    ...'CDEcdezZxy^_=,\'/023-<>()[]{}|:&!+"\\%*~SO \n\0é'.split(''), '\ud800', 'C', 'D2', '|', '|:', ':|', '::', '|1', ':|2',
    '(3', '(7:5:', '&&', '(&', '&)', '!D.C.!', '!D.S.!', '!fine!', '!dacoda!', '[V:1]', '[V:2]', '[P:A]', '[P:B]', '[K:',
    '[M:', '[L:1/', '[Q:', '\nw:a-', '\n+:', '\nm:n=', '\nU:S=', '\nX:', '\nK:', '[K:transpose=', '[I:MIDI program ',
    '[I:MIDI control -0 ', '[I:MIDI beat 0 -0 ', '[I:MIDI channel 10]', '[I:MIDI voice ',
  ];
  let read = 0;
  for (let i = 0; i < 1000; i++) {
    const body = Array.from({ length: below(40) }, () => pick(pieces)).join('');
    const text = `X:1\n${pick(['', 'P:BA2\n', 'M:6/8\n', 'V:2\n'])}K:D\n${body}`;
    try {
      for (const score of parseScores(text, 'abc'))
        assert.equal(validateScore(JSON.parse(JSON.stringify(score))), score, JSON.stringify(text));
      read++;
    } catch (error) {
      if (!(error instanceof GroovelogError)) throw error;
      assert.match(error.message, /^line \d+, column \d+ /, JSON.stringify(text));
    }
  }
  assert.ok(read > 300, `only ${read} were read`);
});

test.run();
