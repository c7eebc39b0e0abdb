// The `groovelog/store` entry point. Every export is a promise for good.
export { type ErrorCode, GroovelogError, type Result, toResult } from './errors.js';
export { clamp } from './store/clamp.js';
export { KeyValueStore } from './store/key-value-store.js';
export type { Store, StoreOptions } from './store/lifecycle.js';
export {
  type Embedding,
  type NearestHit,
  NearestIndex,
  type NearestIndexOptions,
  type NearestItem,
} from './store/nearest-index.js';
export { slugify } from './store/slugify.js';
export { type SqlChanges, type SqlRows, SqlStore } from './store/sql-store.js';
export type { SqlParams, SqlValue } from './store/sql-values.js';
export type { Metric } from './store/vectors.js';
