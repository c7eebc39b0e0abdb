// What each release stored opens whole. The folders beside this file may never be changed or made again.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Editor } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { scratch } from '../support/scratch.js';
import { readStored } from './read.js';

const here = fileURLToPath(new URL('.', import.meta.url));

/** A later release may add fields to an object, and nothing else. */
function without(added, expected) {
  if (typeof added !== 'object' || typeof expected !== 'object' || !added || !expected)
    return added;
  if (Array.isArray(added)) return added.map((item, i) => without(item, expected[i]));
  return Object.fromEntries(
    Object.keys(expected).map((key) => [key, without(added[key], expected[key])]),
  );
}

for (const release of readdirSync(here).filter((name) => /^\d/.test(name))) {
  test(`a project, a library and the stores of release ${release}`, async () => {
    const folder = scratch();
    cpSync(here + release, folder, { recursive: true });
    const expected = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'));
    assert.ok(expected.verification.ok && expected.tracks.length > 0);
    assert.equal(without(await readStored(folder), expected), expected);

    const editor = await Editor.open(`${folder}/project`);
    while (await editor.undo());
    assert.equal(await editor.stateAt(editor.sequence), await editor.stateAt(0));
    await editor.close();
  });
}

test.run();
