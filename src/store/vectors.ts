/** `cosine` is 1 − the cosine, and `dot` is minus the dot product, so that less is always nearer. */
export type Metric = 'cosine' | 'euclidean' | 'dot';

export const blobOf = (vector: Float32Array): Buffer =>
  Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength);

/** A copy, since the blob may not be aligned. */
export const vectorOf = (blob: Uint8Array): Float32Array =>
  new Float32Array(new Uint8Array(blob).buffer);

/** Vectors in one array, which is searched whole: the results are exact, and a change costs nothing. */
export class Vectors<Id> {
  readonly #dimension: number;
  readonly #metric: Metric;
  readonly #ids: Id[] = [];
  readonly #places = new Map<Id, number>();
  readonly #lengths: number[] = [];
  #values = new Float32Array(0);

  constructor(dimension: number, metric: Metric) {
    this.#dimension = dimension;
    this.#metric = metric;
  }

  set(id: Id, vector: Float32Array): void {
    if (!this.#places.has(id)) this.#places.set(id, this.#ids.push(id) - 1);
    const place = this.#places.get(id)!;
    if ((place + 1) * this.#dimension > this.#values.length) {
      const old = this.#values;
      this.#values = new Float32Array(Math.ceil(1.5 * (place + 1)) * this.#dimension);
      this.#values.set(old);
    }
    this.#values.set(vector, place * this.#dimension);
    this.#lengths[place] = lengthOf(vector);
  }

  /** The last vector takes its place. */
  delete(id: Id): void {
    const place = this.#places.get(id);
    if (place === undefined) return;
    const last = this.#ids.length - 1;
    this.#values.copyWithin(
      place * this.#dimension,
      last * this.#dimension,
      (last + 1) * this.#dimension,
    );
    this.#places.set((this.#ids[place] = this.#ids[last]!), place);
    this.#lengths[place] = this.#lengths[last]!;
    this.#places.delete(id);
    this.#ids.length = this.#lengths.length = last;
  }

  /** The nearest first. Those that are equally near are in the order of their ids. */
  nearest(query: Float32Array, limit: number): { id: Id; distance: number }[] {
    const distances = this.#distancesFrom(query);
    const cut = kthLeast(distances, limit);
    const hits = [];
    for (let place = 0; place < distances.length; place++) {
      if (distances[place]! <= cut)
        hits.push({ id: this.#ids[place]!, distance: distances[place]! });
    }
    return hits.sort((a, b) => a.distance - b.distance || (a.id < b.id ? -1 : 1)).slice(0, limit);
  }

  #distancesFrom(query: Float32Array): Float64Array {
    const [values, dimension, metric] = [this.#values, this.#dimension, this.#metric];
    const distances = new Float64Array(this.#ids.length);
    const length = lengthOf(query);
    for (let place = 0, at = 0; place < distances.length; place++, at += dimension) {
      let sum = 0;
      if (metric === 'euclidean') {
        for (let i = 0; i < dimension; i++) {
          const difference = values[at + i]! - query[i]!;
          sum += difference * difference;
        }
        distances[place] = Math.sqrt(sum);
      } else {
        for (let i = 0; i < dimension; i++) sum += values[at + i]! * query[i]!;
        // A vector of zeros has no direction, and counts as square to all.
        distances[place] =
          metric === 'dot'
            ? 0 - sum
            : Math.max(0, 1 - (sum && sum / (length * this.#lengths[place]!)));
      }
    }
    return distances;
  }
}

const lengthOf = (vector: Float32Array) =>
  Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));

/** Keeps at most twice `k` candidates, so that few values need more than one comparison. */
function kthLeast(values: Float64Array, k: number): number {
  if (k >= values.length) return Infinity;
  const best = new Float64Array(2 * k);
  let [count, cut] = [0, Infinity];
  for (const value of values) {
    if (value >= cut) continue;
    best[count++] = value;
    if (count === best.length) [count, cut] = [k, best.sort()[k - 1]!];
  }
  return best.subarray(0, count).sort()[k - 1] ?? -Infinity;
}
