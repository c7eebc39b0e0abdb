// Runs the manual's code. The `js` blocks of a page are one program; `program.ts` says how.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runCode } from 'groovelog/live';
import { listNotes, parseScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT } from '../support/processes.js';
import { PRELUDES, userFolder } from './fixtures.js';
import { blocksIn, PAGES } from './pages.js';
import { expectResult, exportsOf, programOf } from './program.js';
import { closeAll } from './stand-ins.js';

/** Blocks that are parsed and have their imports checked, but do not run. */
const NOT_RUN = [
  { page: 'docs/datasets.md', has: 'downloadDataset(', why: 'it downloads from the internet' },
];
/** A language is a module of its own, so its block is imported as it stands, and then played. */
const LANGUAGE = { page: 'docs/live.md', has: 'registerLanguage(' };

const isBlock = ({ page, has }, { place, code }) =>
  place.startsWith(`${page}:`) && code.includes(has);
const isRun = (block) => !NOT_RUN.some((entry) => isBlock(entry, block));
const silent = { log() {}, warn() {}, error() {} };

function importSource(folder, name, source) {
  writeFileSync(join(folder, name), source);
  return import(pathToFileURL(join(folder, name)).href);
}

for (const { path, blocks } of PAGES) {
  const code = blocks.filter((block) => block.language === 'js' && !isBlock(LANGUAGE, block));
  if (code.length === 0) continue;
  test(`the code of ${path} runs, and gives the results that it shows`, async () => {
    const folder = userFolder();
    process.chdir(folder);
    try {
      const names = { ...(await PRELUDES[path]?.()), console: silent, expectResult, exportsOf };
      const source = programOf(code, Object.keys(names), isRun);
      const { run } = await importSource(folder, `${basename(path)}.mjs`, source);
      await run(names);
    } finally {
      await closeAll();
      process.chdir(ROOT);
    }
  });
}

test('the language of your own plays', async () => {
  const { code } = blocksIn('js').find((block) => isBlock(LANGUAGE, block));
  await importSource(userFolder(), 'digits.mjs', code);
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
  const hidden = blocksIn('ts', 'typescript', 'javascript', 'mjs').map(({ place }) => place);
  assert.equal(hidden, []);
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
