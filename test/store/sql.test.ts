import { setTimeout as sleep } from 'node:timers/promises';
import { SqlStore } from 'groovelog/store';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { scratch } from '../support/scratch.ts';

let db;
const add = (value) => db.execute('INSERT INTO t (value) VALUES (?)', [value]);
const values = async () =>
  (await db.query('SELECT value FROM t ORDER BY id')).rows.map(({ value }) => value);

test.before.each(async () => {
  db = await SqlStore.create({ path: scratch('a.db') });
  await db.execute('CREATE TABLE t (id INTEGER PRIMARY KEY, value UNIQUE, text TEXT)');
});
test.after.each(() => db.close());

test('every kind of value comes back as it went in', async () => {
  const all = [
    null,
    0,
    -7,
    1.5,
    2 ** 53 - 1,
    2n ** 53n + 1n,
    -(2n ** 63n),
    '',
    "'); DROP TABLE t; --\0曲",
    new Uint8Array(0),
    Uint8Array.of(0, 255),
  ];
  await Promise.all(all.map(add));
  assert.equal(await values(), all);
  await db.execute('UPDATE t SET text = ?', [5]);
  assert.equal(await db.query('SELECT text, ? AS yes, 1 AS __proto__ FROM t LIMIT 1', [true]), {
    columns: ['text', 'yes', '__proto__'],
    rows: [JSON.parse('{"text":"5","yes":1,"__proto__":1}')],
  });
});

test('parameters go by place, by number or by name', async () => {
  const one = async (sql, params) => (await db.query(sql, params)).rows[0].x;
  assert.is(await one("SELECT ?2 || '?9' || ?1 || ?2 || ? AS x -- ?7", ['a', 'b', 'c']), 'b?9abc');
  assert.is(await one('SELECT ?2 AS x', ['unused', 'b']), 'b');
  assert.is(await one('SELECT :a || @b || $c AS x', { a: 1, '@b': 2, c: 3 }), '123');
  await fails(db.query('SELECT ?1', [1, 2]), 'invalid_argument', /takes 1 parameters, not 2/);
  await fails(db.query('SELECT ?, ?', [1]), 'invalid_argument', /Too few/);
  await fails(db.query('SELECT :a', {}), 'invalid_argument', /Missing named parameter "a"/);
  for (const bad of [undefined, NaN, {}, new Date(0)])
    await fails(add(bad), 'invalid_argument', /parameter 1 must be/);
  await fails(add(2n ** 63n), 'out_of_range', /64 bits/);
});

test('a statement or a script tells what it changed, and bad SQL what is wrong', async () => {
  assert.equal(await add('a'), { affectedRows: 1, lastInsertRowid: 1 });
  assert.equal(
    await db.execute('INSERT INTO t (id) VALUES (5); INSERT INTO t (id) VALUES (1 << 60);'),
    { affectedRows: 2, lastInsertRowid: 2n ** 60n },
  );
  assert.is((await db.execute('DELETE FROM t WHERE id > ?', [1])).affectedRows, 2);
  await fails(db.execute('SELEC 1'), 'invalid_argument', /near "SELEC": syntax error/);
  await fails(db.query('SELECT * FROM absent'), 'invalid_argument', /no such table/);
  await fails(add('a'), 'invalid_argument', /UNIQUE constraint/);
  await fails(db.execute('SELECT ?; SELECT 2', [1]), 'invalid_argument', /more than one statement/);
});

test('begin holds every call until commit or rollback, and closing rolls back', async () => {
  await Promise.all([db.begin(), add('lost'), db.rollback(), db.begin(), add('kept'), db.commit()]);
  await fails(db.commit(), 'invalid_argument', /no transaction is active/);
  await Promise.all([db.begin(), add('open'), db.close()]);
  db = await SqlStore.open({ path: db.path });
  assert.equal(await values(), ['kept']);
});

test('a transaction is all or nothing, nests, and takes in no call from elsewhere', async () => {
  const mine = new Error('mine');
  const failing = (value) =>
    db
      .transaction(async () => {
        await add(value);
        await sleep(5);
        throw mine;
      })
      .catch((error) => error);
  assert.is((await Promise.all([failing('lost'), sleep(1).then(() => add('outside'))]))[0], mine);
  const result = await db.transaction(async (tx) => {
    await tx.execute("INSERT INTO t (value) VALUES ('outer')");
    await Promise.all([failing('inner'), db.transaction(() => add('nested'))]);
    return 42;
  });
  assert.equal([result, await values()], [42, ['outside', 'outer', 'nested']]);
});

test('once SQLite has rolled a transaction back, the rest of it is not committed alone', async () => {
  await add('taken');
  const work = async () => {
    await db.execute("INSERT OR ROLLBACK INTO t (value) VALUES ('taken')").catch(() => {});
    await add('stray');
  };
  await fails(db.transaction(work), 'closed', /already ended/);
  assert.equal(await values(), ['taken']);
});

test.run();
