// Opens, uses and closes each kind of object 200 times, in a process of its own, and prints what has grown.
// `node --import tsx bench/leaks.bench.ts 1000 Store Input` runs that many cycles of the kinds that are named.
import { FLAT, growing, laterHalf, slope } from '../test/leaks/growth.ts';
import { KINDS } from '../test/leaks/kinds/index.ts';
import { launch } from '../test/leaks/launch.ts';
import { compile, compiled } from '../test/support/compile.ts';
import { needing } from '../test/support/needs.ts';
import { heading, line } from './measure.ts';

const [cycles = '200', ...words] = process.argv.slice(2);

/** The code that V8 compiles as it warms up is on the heap too. With these, it compiles nothing after a first call. */
const NO_WARM_UP = [
  '--no-opt',
  '--no-sparkplug',
  '--no-lazy-feedback-allocation',
  '--no-flush-bytecode',
];

const row = (columns, verdict) => `${columns.map((text) => text.padStart(9)).join('')}  ${verdict}`;

/** Prints a row, and gives the measures of memory that grew. */
async function measure(name, { label = name, flags = [], times = 1 } = {}) {
  const settings = { names: [name], cycles: times * Number(cycles), weighs: true };
  const { status, results, noise } = await launch(
    [...flags, compiled('leaks/cycles.ts')],
    settings,
  );
  if (status !== 0 || noise) {
    process.exitCode = 1;
    line(label, `FAILED with status ${status}: ${noise}`);
    return [];
  }
  const [{ faults, readings, cpuSeconds }] = results;
  const slopes = Object.keys(FLAT).map(
    (key) => slope(laterHalf(readings), key) / (key === 'mappings' ? 1 : 1024),
  );
  const rss = [readings[0], laterHalf(readings)[0], readings.at(-1)].map(
    ({ rss }) => rss / 2 ** 20,
  );
  const columns = [
    ...slopes.map((n) => n.toFixed(1)),
    ...[...rss, cpuSeconds].map((n) => n.toFixed(0)),
  ];
  const grown = growing(readings);
  const verdict = grown.length > 0 ? `rising: ${grown.join(', ')}` : 'flat';
  line(label, row(columns, faults.length > 0 ? `LEAKS ${faults.join('; ')}` : verdict));
  return grown;
}

/** What rises gets a second run, in which warm-up would be over or absent and a leak would go on. */
async function examine(name) {
  const grown = await measure(name);
  if (grown.includes('heap'))
    await measure(name, { label: '  with no compiling', flags: NO_WARM_UP });
  if (grown.some((key) => key !== 'heap'))
    await measure(name, { label: '  five times as long', times: 5 });
}

// Under tsx, its loader's thread and process would be counted too.
await compile([]);
heading(`Leaks in ${cycles} cycles: growth a cycle in the later half, then RSS in MiB`);
line(
  '',
  row(['mappings', 'heap KiB', 'ext. KiB', 'RSS KiB', 'early', 'midway', 'last', 'CPU s'], ''),
);
for (const [name, { needs = [] }] of Object.entries(KINDS)) {
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  await needing(examine, 'linux', ...needs)(name);
}
