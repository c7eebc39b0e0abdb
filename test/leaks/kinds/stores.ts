import { Engine } from 'groovelog';
import { KeyValueStore, NearestIndex, SqlStore } from 'groovelog/store';
import { scratch } from '../../support/scratch.ts';
import { junk, project } from '../fixtures.ts';
import { refused, used } from '../outcomes.ts';

const storeKind = (Store, options, use) => ({
  prepare() {
    const path = scratch('store');
    return () => used(Store.create({ path, ...options }), use);
  },
});

export const STORES = {
  KeyValueStore: storeKind(KeyValueStore, {}, async (store) => {
    await store.putText('key', 'value');
    await store.listKeys();
  }),
  SqlStore: storeKind(SqlStore, {}, async (store) => {
    await store.transaction((tx) => tx.execute('CREATE TABLE IF NOT EXISTS plays (score)'));
    await store.query('SELECT * FROM plays');
  }),
  'SqlStore, in a transaction': storeKind(SqlStore, {}, (store) => store.begin()),
  NearestIndex: storeKind(NearestIndex, { dimension: 3 }, async (index) => {
    await index.upsert({ id: 1, embedding: [1, 2, 3] });
    await index.search([1, 0, 0]);
  }),
  'Stores, destroyed': {
    isCall: true,
    prepare: () => async () => {
      for (const Store of [KeyValueStore, SqlStore]) {
        await (await Store.create({ path: scratch('store') })).destroy();
      }
    },
  },
  'Stores, refused': {
    isCall: true,
    async prepare() {
      const index = await NearestIndex.create({ path: scratch('index'), dimension: 3 });
      await index.close();
      const { path } = await project();
      return async () => {
        await refused(SqlStore.open({ path: junk() }));
        await refused(KeyValueStore.open({ path }));
        await refused(NearestIndex.open({ path: index.path, dimension: 4 }));
        await refused(Engine.open(index.path));
      };
    },
  },
};
