/** The index of the last of the first `length` ascending values that is at most `limit`, or −1. */
export function lastAtOrBelow(
  values: ArrayLike<number>,
  limit: number,
  length = values.length,
): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle]! <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
