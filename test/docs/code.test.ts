// Runs the manual's code. The `js` blocks of a page are one program; `program.js` says how.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { Editor } from 'groovelog';
import { runCode } from 'groovelog/live';
import { listNotes, parseScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CLI, ROOT, runProgram } from '../support/processes.js';
import { scratch } from '../support/scratch.js';
import { PRELUDES, userFolder } from './fixtures.js';
import { blocksIn, hiddenCodeOf, PAGES, parsePage, readPage } from './pages.js';
import { programOf } from './program.js';
import { closeAll } from './stand-ins.js';

/** Blocks that are parsed and have their imports checked, but do not run. */
const NOT_RUN = [
  { page: 'docs/datasets.md', has: 'downloadDataset(', why: 'it downloads from the internet' },
];
/** A language is a module of its own, so its block is imported as it stands, and then played. */
const LANGUAGE = { page: 'docs/live.md', has: 'registerLanguage(' };
/** It has a process of its own, because tsx takes eight seconds to load Verovio. */
const ENGRAVING = 'docs/score-pictures.md';

const isBlock = ({ page, has }, { place, code }) =>
  place.startsWith(`${page}:`) && code.includes(has);
const isRun = (block) => !NOT_RUN.some((entry) => isBlock(entry, block));

const fenced = (code, label = 'js') => `\`\`\`${label}\n${code}\n\`\`\`\n`;

function saveModule(folder, name, source) {
  writeFileSync(join(folder, name), source);
  return pathToFileURL(join(folder, name)).href;
}

async function runHere(path, blocks) {
  const folder = userFolder();
  process.chdir(folder);
  try {
    const names = (await PRELUDES[path]?.()) ?? {};
    const source = programOf(blocks, Object.keys(names), isRun);
    const { run } = await import(saveModule(folder, `${basename(path)}.mjs`, source));
    await run(names);
  } finally {
    await closeAll();
    process.chdir(ROOT);
  }
}

function runApart(path, blocks) {
  const folder = userFolder();
  const url = saveModule(folder, `${basename(path)}.mjs`, programOf(blocks, [], isRun));
  const main = 'process.chdir(process.argv[1]); await (await import(process.argv[2])).run({});';
  const { status, stderr } = runProgram(main, [folder, url]);
  assert.is(status, 0, stderr);
}

for (const { path, blocks } of PAGES) {
  const code = blocks.filter((block) => block.language === 'js' && !isBlock(LANGUAGE, block));
  if (code.length === 0) continue;
  test(`the code of ${path} runs, and gives the results that it shows`, () =>
    (path === ENGRAVING ? runApart : runHere)(path, code));
}

test('each example in the tables of effects is a row that can be added', async () => {
  const rows = [...readPage('docs/effects.md').prose.matchAll(/^\| `(\w+)`.*\| `(.*)` +\|$/gm)];
  assert.is(rows.length, 17);
  const editor = await Editor.open(scratch());
  try {
    for (const [, type, fields] of rows) {
      const example = structuredClone(runInNewContext(`({ ${fields} })`));
      await editor.mix.add({ type, deck: 1, at: 0, until: 4, ...example });
    }
  } finally {
    await closeAll();
  }
});

test('the language of your own plays', async () => {
  const { code } = blocksIn('js').find((block) => isBlock(LANGUAGE, block));
  await import(saveModule(userFolder(), 'digits.mjs', code));
  const notes = listNotes(await runCode('0 4 7', 'digits'));
  assert.equal(
    notes.map(({ pitch, startBeat }) => `${pitch}@${startBeat}`),
    ['60@0', '64@0.5', '67@1'],
  );
});

test('no entry of the lists here is stale, and no code hides under another name', () => {
  for (const entry of NOT_RUN) {
    const matches = blocksIn('js').filter((block) => isBlock(entry, block));
    assert.is(matches.length, 1, `${entry.page} needs one block with ${entry.has}: ${entry.why}`);
  }
  for (const page of Object.keys(PRELUDES)) {
    assert.ok(
      blocksIn('js').some(({ place }) => place.startsWith(page)),
      `${page} has no code`,
    );
  }
  assert.equal(PAGES.flatMap(hiddenCodeOf), []);
  const code = 'await editor.undo();';
  for (const text of [
    ...['ts', 'JS', '', 'text', 'js title="a"'].map((label) => fenced(code, label)),
    fenced('editor.undo();', 'javascript'),
    `- An item\n\n${fenced(code).replace(/^/gm, '  ')}`,
    `~~~js\n${code}\n~~~\n`,
    `    ${code}\n`,
  ]) {
    assert.ok(hiddenCodeOf(parsePage('a.md', text)).length > 0, text);
  }
});

test('broken code fails, and so does a result that is not checked', async () => {
  const run = (code) =>
    runHere('a.md', parsePage('a.md', `# A\n\n${fenced('const a = 1;')}${fenced(code)}`).blocks);
  await run('a + 1; // → 2');
  for (const [code, reason] of [
    ['a + 1; // → 3', /gives 2, and not 3/],
    ["'abc'; // → 'b…'", /strictly equal/],
    ["import { Edit } from 'groovelog';", /Edit is not exported/],
    ["import { Editor } from 'groovelog';\nEditor.make();", /not a function/],
    ['b;', /b is not defined/],
    ['return;', /returns early/],
    ['[].forEach(() => {\n  a; // → 1\n});', /line 8/],
    ['a; //→ 2', /line 7/],
  ]) {
    const outcome = await run(code).then(
      () => 'it passed',
      ({ message }) => message,
    );
    assert.match(outcome, reason);
  }
});

test('the commands at the top of their page run', () => {
  const { code } = readPage('docs/cli.md').blocks[0];
  const script = `node=$1 cli=$2; groovelog() { "$node" "$cli" "$@"; }\n${code}`;
  const folder = userFolder();
  const { status, stderr } = spawnSync('sh', ['-ec', script, 'sh', process.execPath, CLI], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 120_000,
  });
  assert.equal([status, stderr], [0, '']);
  assert.ok(existsSync(join(folder, 'set.wav')));
});

for (const [fence, language] of Object.entries({
  alda: 'alda',
  joy: 'joy',
  prolog: 'bog',
  scheme: 'scheme',
})) {
  test(`each block of ${language} makes notes, with no warning`, async () => {
    const blocks = blocksIn(fence);
    assert.ok(blocks.length > 0);
    for (const { code, place } of blocks) {
      const options = { onWarning: (message) => assert.unreachable(`${place}: ${message}`) };
      const score =
        language === 'alda'
          ? parseScore(code, language, options)
          : await runCode(code, language, options);
      assert.ok(listNotes(score).length > 0, place);
    }
  });
}

test.run();
