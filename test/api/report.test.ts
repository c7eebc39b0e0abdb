// `api/` records the public surface. After a deliberate addition, `npm run api` writes it again.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT } from '../support/processes.js';
import { surface } from './surface.js';

const FOLDER = `${ROOT}api`;
const reports = surface();

if (process.argv.includes('--write')) {
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, text] of reports) writeFileSync(`${FOLDER}/${name}`, text);
}

test('the exports and the flags are those on record', () => {
  assert.equal(readdirSync(FOLDER).sort(), [...reports.keys()].sort());
  for (const [name, text] of reports) assert.fixture(text, readFileSync(`${FOLDER}/${name}`, 'utf8'), `api/${name}`);
});

test('every export, and every member of a class, has a doc comment', () => {
  const declarations = [...reports.values()].flatMap((text) => text.split('\n\n'));
  const bare = declarations.filter((each) =>
    /^(export )?(abstract )?class /m.test(each) ? each.includes('(undocumented)') : each.includes('@public (undocumented)\nexport'),
  );
  assert.ok(declarations.length > 400);
  assert.equal(bare, []);
});

test.run();
