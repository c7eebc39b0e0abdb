// One lifecycle, run over all three stores.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Engine } from 'groovelog';
import { KeyValueStore, NearestIndex, SqlStore } from 'groovelog/store';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { contentOf } from '../support/folders.ts';
import { startProgram } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

/** `put` and `names` are text, so that another process can run them too. */
const KINDS = [
  {
    Store: KeyValueStore,
    put: '(store, name) => store.putText(name, name.repeat(300))',
    names: async (store) =>
      Promise.all((await store.listKeys()).map(async (key) => (await store.getText(key), key))),
  },
  {
    Store: SqlStore,
    put: `(store, name) => store.transaction(async () => {
      await store.execute('CREATE TABLE IF NOT EXISTS t (name, rest)');
      await store.execute('INSERT INTO t VALUES (?, ?)', [name, name.repeat(300)]);
    })`,
    names: async (store) => {
      const { rows: tables } = await store.query('SELECT 1 FROM sqlite_schema');
      return tables.length > 0
        ? (await store.query('SELECT * FROM t')).rows.map(({ name }) => name)
        : [];
    },
  },
  {
    Store: NearestIndex,
    shape: { dimension: 2 },
    put: '(store, id) => store.upsert({ id, embedding: [1, 2], text: id.repeat(300) })',
    names: async (store) => (await store.search([1, 2], { limit: 1e6 })).map(({ id }) => id),
  },
];

for (const { Store, shape, names, put: source } of KINDS) {
  const put = (await import(`data:text/javascript,export default ${encodeURIComponent(source)}`))
    .default;
  const it = (name, body) =>
    test(`${Store.name}: ${name}`, () => {
      const path = scratch('in/a store');
      return body(path, (more) => ({ path, ...shape, ...more }));
    });
  async function fill(options, ...entries) {
    const store = await Store.create(options);
    await Promise.all(entries.map((name) => put(store, name)));
    await store.close();
  }
  async function namesIn(options) {
    const store = await Store.open(options);
    return (await names(store).finally(() => store.close())).sort((a, b) => a.localeCompare(b));
  }

  it('it is made only when asked for, and keeps what it was given', async (path, options) => {
    await fails(Store.open(options()), 'not_found', /there is no .* at ".*a store"/);
    await fails(
      Store.open(options({ createIfMissing: true, readOnly: true })),
      'not_found',
      /a store/,
    );
    await fails(Store.open(options({ truncateIfExists: true })), 'not_found', /a store/);
    assert.not(existsSync(dirname(path)));
    await Store.create(options());
    assert.equal(await namesIn(options()), []);
    await fill(options(), 'a');
    await fill(options(), 'b');
    assert.equal(await namesIn({ path }), ['a', 'b']);
    await fails(
      Store.open({ path, readonly: true }),
      'invalid_argument',
      /unknown field "readonly"/,
    );
    await fails(Store.open(), 'invalid_argument', /must be an object/);
  });

  it('closing finishes the calls made, and refuses later ones', async (_, options) => {
    const store = await Store.open(options({ createIfMissing: true }));
    const puts = ['a', 'b'].map((name) => put(store, name));
    const closed = store[Symbol.asyncDispose]();
    assert.not(store.isOpen);
    await fails(put(store, 'c'), 'closed', /is closed/);
    await fails(names(store), 'closed', /is closed/);
    await Promise.all([...puts, closed, store.close()]);
    assert.equal(await namesIn(options()), ['a', 'b']);
  });

  it('read-only, it changes no byte and sees a writer', async (path, options) => {
    await fill(options(), 'a');
    const data = () =>
      Object.entries(contentOf(dirname(path))).filter(([name]) => !name.endsWith('-lock'));
    const before = data();
    const reader = await Store.open(options({ readOnly: true }));
    assert.equal(await names(reader), ['a']);
    await fails(put(reader, 'b'), 'unsupported', /read-only/);
    await fails(reader.destroy(), 'unsupported', /read-only/);
    await fails(
      Store.open(options({ readOnly: true, truncateIfExists: true })),
      'invalid_argument',
      /readOnly/,
    );
    assert.equal(data(), before);
    await fill(options(), 'b');
    assert.equal(await names(reader), ['a', 'b']);
    await reader.close();
  });

  it('it can be emptied, and destroyed with nothing left', async (path, options) => {
    await fill(options(), 'a');
    await fill(options({ truncateIfExists: true }), 'b');
    assert.equal(await namesIn(options()), ['b']);
    await Store.destroy(options());
    await Store.destroy(options());
    assert.equal(readdirSync(dirname(path)), []);
    const store = await Store.create(options());
    await put(store, 'c');
    await store.destroy();
    assert.equal([readdirSync(dirname(path)), store.isOpen], [[], false]);
  });

  it('a path that holds something else is refused, and left as it is', async (_, options) => {
    const folder = scratch();
    mkdirSync(join(folder, 'folder'));
    writeFileSync(join(folder, 'folder/song.wav'), 'precious');
    writeFileSync(join(folder, 'byte'), 'x');
    writeFileSync(join(folder, 'text'), 'precious'.repeat(999));
    await (await Engine.open(join(folder, 'library'))).close();
    for (const other of KINDS.filter((kind) => kind.Store !== Store)) {
      await other.Store.create({ path: join(folder, other.Store.name), ...other.shape });
    }
    const before = contentOf(folder);
    for (const name of readdirSync(folder)) {
      const path = join(folder, name);
      await fails(Store.destroy({ path }), 'invalid_argument', name);
      await fails(
        Store.open(options({ path, truncateIfExists: true, createIfMissing: true })),
        'invalid_argument',
        name,
      );
      const isDatabase = Store === SqlStore && ['library', 'NearestIndex'].includes(name);
      if (!isDatabase) await fails(Store.create(options({ path })), 'invalid_argument', /is not a/);
    }
    assert.equal(contentOf(folder), before);
  });

  it('a store that is cut short is an error, and is neither replaced nor a crash', async (path, options) => {
    await fill(options(), ...Array.from({ length: 60 }, (_, i) => `name ${i}`));
    const file = statSync(path).isFile() ? path : join(path, 'key-value.mdb');
    truncateSync(file, 3 * 4096);
    const before = readFileSync(file);
    await fails(namesIn(options({ createIfMissing: true })), 'io_error', /damaged|malformed/);
    assert.ok(readFileSync(file).equals(before));
  });

  it('two processes write at once, and a kill loses nothing that had resolved', async (_, options) => {
    await Store.create(options());
    const program = `
      import { ${Store.name} as Store } from 'groovelog/store';
      const store = await Store.open(JSON.parse(process.argv[1]));
      for (let i = 0; ; i++) {
        await (${source})(store, process.argv[2] + i);
        console.log(process.argv[2] + i);
        await new Promise((resolve) => setTimeout(resolve, 3));
      }`;
    const told = await Promise.all(
      ['x', 'y'].map(async (prefix) => {
        const { lines, kill } = startProgram(program, [JSON.stringify(options()), prefix]);
        const seen = [];
        for await (const line of lines) if (seen.push(line) === 40) void kill();
        return seen;
      }),
    );
    const stored = new Set(await namesIn(options()));
    assert.ok(told.every((seen) => seen.length >= 40));
    assert.equal(
      told.flat().filter((name) => !stored.has(name)),
      [],
    );
  });
}

test('a SQLite file that is too damaged to show its kind is deleted by no store', async () => {
  const folder = scratch();
  await (await Engine.open(join(folder, 'library'))).close();
  await NearestIndex.create({ path: join(folder, 'index'), dimension: 2 });
  const sql = await SqlStore.create({ path: join(folder, 'sql') });
  await sql.execute('CREATE TABLE t (x)');
  await sql.close();
  const cut = readdirSync(folder);
  for (const name of cut) truncateSync(join(folder, name), 1000);
  writeFileSync(join(folder, 'headless'), readFileSync(join(folder, 'library')).fill(0, 0, 100));
  const before = contentOf(folder);
  for (const name of readdirSync(folder)) {
    const [path, code] = [join(folder, name), cut.includes(name) ? 'io_error' : 'invalid_argument'];
    await fails(SqlStore.destroy({ path }), code, /delete it by hand/);
    await fails(SqlStore.open({ path, truncateIfExists: true }), code, /delete it by hand/);
    await fails(NearestIndex.destroy({ path }), code, /delete it by hand/);
  }
  assert.equal(contentOf(folder), before);
});

test.run();
