import { NearestIndex, SqlStore } from 'groovelog/store';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const DISTANCES = {
  cosine: (a, b) => 1 - dot(a, b) / Math.hypot(...a) / Math.hypot(...b),
  euclidean: (a, b) => Math.hypot(...a.map((x, i) => x - b[i])),
  dot: (a, b) => -dot(a, b),
};

for (const [metric, distanceOf] of Object.entries(DISTANCES)) {
  test(`${metric} search agrees with sorting everything, as items come and go`, async () => {
    const [random, model] = [seeded(3), new Map()];
    const vector = () => Array.from({ length: 5 }, () => Math.fround(random() - 0.5));
    const index = await NearestIndex.create({ path: scratch('index'), dimension: 5, metric });
    const other = await NearestIndex.open({ path: index.path });
    for (let round = 0; round < 12; round++) {
      const writer = round % 4 === 3 ? other : index;
      await Promise.all(
        Array.from({ length: 40 }, () => {
          const id = random.pick([Number, String])(random.below(60));
          if (random() < 0.3) return (model.delete(id), writer.erase(id));
          return writer.upsert({ id, embedding: model.set(id, vector()).get(id) });
        }),
      );
      const [query, limit] = [vector(), random.pick([0, 1, 7, 999])];
      const expected = [...model]
        .map(([id, each]) => [id, distanceOf(query, each)])
        .sort((a, b) => a[1] - b[1])
        .slice(0, limit);
      const hits = await index.search(query, { limit });
      assert.equal(
        hits.map(({ id }) => id),
        expected.map(([id]) => id),
      );
      assert.ok(hits.every(({ distance }, i) => Math.abs(distance - expected[i][1]) < 1e-9));
    }
    await Promise.all([index.close(), other.close()]);
  });
}

test('payloads are kept and replaced, and what does not fit is refused', async () => {
  const path = scratch('index');
  await fails(NearestIndex.create({ path }), 'invalid_argument', /dimension is missing/);
  const index = await NearestIndex.create({ path, dimension: 2 });
  const item = { id: 'a', embedding: Float32Array.of(3, 4), text: '曲', bytes: Uint8Array.of(1) };
  await Promise.all([index.upsert(item), index.upsert({ id: 'zero', embedding: [0, 0] })]);
  assert.equal(await index.search([6, 8]), [
    { ...item, distance: 0 },
    { id: 'zero', embedding: new Float32Array(2), distance: 1 },
  ]);
  await index.upsert({ id: 'a', embedding: [1, 0] });
  assert.equal(await index.get('a'), { id: 'a', embedding: Float32Array.of(1, 0) });
  assert.equal(
    [await index.erase('a'), await index.erase('a'), await index.contains('a')],
    [true, false, false],
  );
  await fails(index.get('a'), 'not_found', /no item "a"/);
  await fails(
    index.upsert({ id: 'b', embedding: [1, 2, 3] }),
    'invalid_argument',
    /3 numbers.*dimension is 2/,
  );
  await fails(index.search([1]), 'invalid_argument', /1 numbers/);
  await fails(index.search([1, 1e99]), 'invalid_argument', /at \[1\]/);
  await index.close();
  await fails(NearestIndex.open({ path, dimension: 3 }), 'invalid_argument', /dimension 2, not 3/);
  await fails(
    NearestIndex.open({ path, metric: 'dot' }),
    'invalid_argument',
    /metric cosine, not dot/,
  );
  await fails(
    NearestIndex.open({ path, truncateIfExists: true }),
    'invalid_argument',
    /dimension is missing/,
  );

  const raw = await SqlStore.open({ path });
  await Promise.all([raw.execute('PRAGMA user_version = 2'), raw.close()]);
  await fails(NearestIndex.open({ path }), 'unsupported', /schema 2.*upgrade/);
});

test.run();
