import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { register } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import sharp from 'sharp';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  notationSvgs,
  parseScore,
  pianoRollSvg,
  writeNotation,
  writePianoRoll,
} from 'groovelog/score';
import { fairCopy } from '#src/score/pictures/fair-copy.js';
import { Problems } from '#src/score/problems.js';
import { fails } from '../support/fails.ts';
import { needing } from '../support/needs.ts';
import { part, richScore, scoreOf } from '../support/scores.ts';

// tsx would spend many seconds on a source map for verovio's 7 MB.
const PLAIN_LOAD = `import { readFileSync } from 'node:fs';
  export function load(url, context, next) {
    if (!url.endsWith('/verovio-module.mjs')) return next(url, context);
    return { format: 'module', source: readFileSync(new URL(url)), shortCircuit: true };
  }`;
register(`data:text/javascript,${encodeURIComponent(PLAIN_LOAD)}`);

const folder = mkdtempSync(join(tmpdir(), 'groovelog-pictures-'));
test.after(() => rmSync(folder, { recursive: true }));

const MARKUP = '</text><b>&amp; $& "é"';
const named = () => {
  const score = { ...richScore(), metadata: { title: MARKUP, creators: ['A <i>'] } };
  score.tracks[0].name = '<a>\0&';
  return score;
};
const run = (count) =>
  scoreOf([part(Array.from({ length: count }, (_, i) => [2 * i, 2, 60 + (i % 12)]))]);

/** Throws if the SVG is not well formed. */
function textsOf(svg) {
  const [parser, texts] = [new SaxesParser(), []];
  parser.on('text', (text) => text.trim() && texts.push(text));
  parser.write(svg).close();
  return texts;
}

const notesIn = (svg) =>
  [...svg.matchAll(/<g class="notes".*?<\/g>/gs)].flatMap(([group]) =>
    [...group.matchAll(/<rect.*>/g)].map(([rect]) => {
      const [x, y, width, height, , opacity] = rect.match(/[\d.]+/g).map(Number);
      return { x, y, width, height, opacity, color: /#\w+/.exec(group)[0] };
    }),
  );

test('a roll places notes by seconds and pitch, and colours them by track and velocity', () => {
  const score = scoreOf(
    [
      part([
        [0, 4, 60, 100],
        [4, 4, 72, 50],
      ]),
      part([[8, 8, 66, 100]]),
    ],
    {
      tempos: [
        { time: 0, qpm: 60 },
        { time: 8, qpm: 120 },
      ],
    },
  );
  const svg = pianoRollSvg(score, { width: 994 });
  const [a, b, c] = notesIn(svg);
  assert.equal([b.x - a.x, c.x - b.x, Math.round(c.width)], [300, 300, 299]);
  assert.ok(a.y > b.y && a.y - c.y === c.y - b.y);
  assert.ok(a.color === b.color && a.color !== c.color && b.opacity < a.opacity);
  for (const text of ['C4', 'C5', '1', '0:02.0', 'Acoustic Grand Piano'])
    assert.ok(textsOf(svg).includes(text), text);
  assert.is(notesIn(pianoRollSvg(score, { velocity: false }))[1].opacity, 1);
  const cut = notesIn(pianoRollSvg(score, { width: 994, start: 1.5, end: 2.5, highestPitch: 70 }));
  assert.equal(
    cut.map(({ x, color }) => [x - a.x, color]),
    [[450, c.color]],
  );
});

test('tracks in unison share a row, and a legend counts those that do not fit', () => {
  const unison = (count) => scoreOf(Array(count).fill(part([[0, 4, 60]])));
  const [upper, lower] = notesIn(pianoRollSvg(unison(2)));
  assert.is(upper.y + upper.height, lower.y);
  const texts = textsOf(pianoRollSvg(unison(100)));
  assert.is(texts.at(-1), `+ ${100 - texts.filter((text) => text.includes('Grand')).length} more`);
});

test('a roll of very many notes is merged, and looks as a few long ones would', async () => {
  const notes = Array.from({ length: 30_000 }, (_, i) => [i, 1, i < 10_000 ? 60 : 70]);
  const merged = pianoRollSvg(scoreOf([part(notes)]), { width: 400 });
  assert.ok(merged.length < 10_000);
  const plain = pianoRollSvg(
    scoreOf([
      part([
        [0, 10_000, 60],
        [10_000, 20_000, 70],
      ]),
    ]),
    { width: 400 },
  );
  const pixels = await sharp(Buffer.from(merged)).removeAlpha().raw().toBuffer();
  const colorAt = (x, y) =>
    `#${pixels.subarray(3 * (400 * Math.round(y + 5) + Math.round(x))).toString('hex', 0, 3)}`;
  const [low, high] = notesIn(plain);
  assert.equal([colorAt(low.x + 50, low.y), colorAt(high.x + 50, high.y)], [low.color, high.color]);
  assert.is.not(colorAt(high.x + 50, low.y), low.color);
});

test('engraving prints nothing, though verovio has warnings', async () => {
  const { log, warn, error } = console;
  const printed = [];
  console.log = console.warn = console.error = (line) => printed.push(line);
  const overfull = scoreOf(
    Array(12).fill(
      part([
        [0, 1, 0],
        [0, 3, 127],
      ]),
    ),
  );
  await notationSvgs(overfull, { width: 320, staffSize: 100 }).finally(() =>
    Object.assign(console, { log, warn, error }),
  );
  assert.equal(printed, []);
});

test('titles and names stay text', async () => {
  for (const svg of [pianoRollSvg(named()), (await notationSvgs(named()))[0]])
    for (const text of [MARKUP, '<a> &']) assert.ok(textsOf(svg).includes(text), text);
});

test('notation has every note over its pages, and needs no music font', async () => {
  const progress = [];
  const options = { width: 400, height: 250, onProgress: ({ done }) => progress.push(done) };
  const files = await writeNotation(run(64), join(folder, 'run.svg'), options);
  assert.equal(files.slice(0, 2), [join(folder, 'run.svg'), join(folder, 'run-2.svg')]);
  assert.equal(
    progress,
    files.map((_, i) => i + 1),
  );
  const pages = files.map((file) => readFileSync(file, 'utf8'));
  assert.is(pages.join('').match(/class="note"/g).length, 64);
  assert.equal(await notationSvgs(run(64), options), pages);
  const [tune] = await notationSvgs(parseScore('X:1\nC:Me\nQ:1/4=90\nK:C\n"Bb"C4 "F#m"D4|', 'abc'));
  for (const text of ['♩', '♭', '♯', 'Me']) assert.ok(textsOf(tune).includes(text), text);
});

test('a PNG has the size that was asked for', async () => {
  const size = { width: 400, height: 300, scale: 2 };
  for (const write of [writePianoRoll, writeNotation]) {
    const [file] = await write(run(4), join(folder, 'a.PNG'), size);
    const { format, width, height } = await sharp(readFileSync(file)).metadata();
    assert.equal([format, width, height], ['png', 800, 600]);
  }
});

function engraved(score, quantize = 'auto') {
  const { tracks, resolution } = fairCopy(score, quantize, new Problems('it', 'line'));
  return tracks[0].notes.map(({ time, duration }) =>
    [time, duration].map((ticks) => Math.round((ticks * 480) / resolution)),
  );
}
const timed = (pairs, fields) =>
  scoreOf(
    [
      part(
        pairs.map((pair, i) => [...pair, 60 + i]),
        fields,
      ),
    ],
    { resolution: 480 },
  );

test('played timing is rounded to the rhythm that was meant', () => {
  const lengths = [480, 240, 120, 120, 160, 160, 160, 60, 60, 120, 240, 960];
  let time = 0;
  const meant = lengths.map((length) => [(time += length) - length, length]);
  const played = meant.map(([start, length], i) => [
    start + (i % 2 ? -9 : 11),
    Math.round(0.85 * length),
  ]);
  assert.equal(engraved(timed(played)), meant);
  assert.equal(engraved(timed(played), 'none'), played);
  assert.ok(
    engraved(timed(played), 2)
      .flat()
      .every((ticks) => ticks % 240 === 0),
  );
  assert.equal(
    engraved(
      timed([
        [5, 440],
        [950, 230],
      ]),
    ),
    [
      [0, 480],
      [960, 240],
    ],
  );
  assert.equal(
    engraved(
      timed(
        [
          [0, 5],
          [240, 5],
        ],
        { isDrum: true },
      ),
    ),
    [
      [0, 240],
      [240, 240],
    ],
  );
});

test('exact notation is left alone', () => {
  const exact = [0, 1, 2, 3, 4]
    .map((i) => [96 * i, 96])
    .concat([
      [480, 30],
      [510, 90],
      [720, 60],
    ]);
  assert.equal(engraved(timed(exact)), exact);
  const odd = [
    [0, 15],
    [15, 7],
  ];
  assert.equal(engraved({ ...timed(odd), metadata: { sourceFormat: 'musicxml' } }), odd);
});

test('what cannot be drawn is refused, and leaves no file', async () => {
  const place = join(folder, 'refused');
  mkdirSync(join(place, 'a-2.svg'), { recursive: true });
  const path = join(place, 'a.svg');
  for (const write of [writePianoRoll, writeNotation]) {
    await fails(write({ resolution: 4 }, path), 'invalid_argument', /no notes/);
    await fails(write(run(1), join(place, 'a.jpg')), 'unsupported', /svg, png/);
    await fails(write(run(1), path, { width: 5 }), 'invalid_argument', /width must be/);
  }
  await fails(() => pianoRollSvg(run(1), { start: 9 }), 'invalid_argument', /start must be before/);
  await fails(
    () => pianoRollSvg(run(1), { lowestPitch: 9, highestPitch: 8 }),
    'invalid_argument',
    /lowestPitch/,
  );
  await fails(writeNotation(run(50_001), path), 'out_of_range', /50000 notes/);
  await fails(writeNotation(run(64), path, { width: 400, height: 250 }), 'io_error', /a-2/);
  const stop = new AbortController();
  const stopped = writeNotation(run(1), path, {
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  assert.is(await stopped.catch(({ name }) => name), 'AbortError');
  assert.equal(readdirSync(place), ['a-2.svg']);
});

function inChild(code, env) {
  const url = import.meta.resolve('#src/score/pictures/notation.js');
  const script = `const score = ${JSON.stringify(named())}, load = (name) => import(new URL(name + '.js', ${JSON.stringify(url)})); ${code}`;
  const options = { encoding: 'utf8', env: { ...process.env, ...env }, timeout: 60_000 };
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--input-type=module', '-e', script],
    options,
  );
  return stdout + stderr;
}

test('without verovio, the error says how to install it', () => {
  const hook = `export const resolve = (name, context, next) => next(name.replace(/^verovio/, 'not-installed'), context)`;
  const output = inChild(`
    (await import('node:module')).register(${JSON.stringify(`data:text/javascript,${hook}`)});
    await (await load('notation')).notationSvgs(score).catch((error) => console.log(error.code, error.message));`);
  assert.match(output, /^unsupported .*`npm install verovio`\n$/);
});

needing(test, 'linux')('with no fonts, letters are strokes and not boxes', () => {
  const config = join(folder, 'fonts.conf');
  writeFileSync(config, `<fontconfig><cachedir>${folder}</cachedir></fontconfig>`);
  const paths = ['I', 'W'].map((title) => join(folder, `${title}.png`));
  const output = inChild(
    `for (const path of ${JSON.stringify(paths)})
      await (await load('roll')).writePianoRoll(score, path, { title: path.at(-5), width: 320 });`,
    { FONTCONFIG_FILE: config },
  );
  assert.is(output, '');
  assert.not.ok(readFileSync(paths[0]).equals(readFileSync(paths[1])));
});

test.run();
