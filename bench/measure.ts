export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Milliseconds that one call takes. */
export async function time(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function medianTime(runs, work) {
  const times = [];
  while (times.length < runs) times.push(await time(work));
  return median(times);
}

const digits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
export const figure = (value, unit = '') => `${digits.format(value)}${unit}`;

export const heading = (text) => console.log(`\n${text}`);
export const line = (label, text) => console.log(`  ${label.padEnd(44)}${text}`);

/** Prints a figure beside its target. A miss is reported, and is no failure. */
export function verdict(label, value, unit, { atLeast, atMost }) {
  const isMet = atLeast === undefined ? value <= atMost : value >= atLeast;
  const target = `${atLeast === undefined ? 'at most' : 'at least'} ${figure(atLeast ?? atMost, unit)}`;
  line(label, `${figure(value, unit).padEnd(12)}${isMet ? 'met' : 'MISSED'}: ${target}`);
}
