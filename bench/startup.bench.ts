// How long a process takes to start and load each entry point, against one that loads nothing.
import { runs } from '../test/support/needs.ts';
import { CLI, ROOT } from '../test/support/processes.ts';
import { figure, heading, line, median, verdict } from './measure.ts';
import { measureProcess } from './process.ts';

const ROUNDS = 11;
/** GNU time counts in steps of 10 ms, so one measurement is of several starts. */
const STARTS = 3;
const REPEAT = `for i in $(seq ${STARTS}); do "$@" || exit; done`;
const TARGET = 3;

const importing = (name) => ({
  label: `import '${name}'`,
  args: ['--input-type=module', '-e', `import '${name}'`],
});
const bare = { label: 'node -e 0', args: ['-e', '0'] };
const targets = [
  { label: 'groovelog --help', args: [CLI, '--help'] },
  importing('groovelog/audio'),
];
const others = ['', '/input', '/store', '/score', '/live'].map((path) =>
  importing(`groovelog${path}`),
);

heading('Start-up: CPU time of the whole process');
if (!runs('time', '--version')) {
  console.log('  Skipped: it needs GNU time.');
  process.exit(0);
}

// The package can import itself by name only from its own folder.
process.chdir(ROOT);
const times = new Map([bare, ...targets, ...others].map((job) => [job, []]));
// The jobs take turns, so that a busy moment falls on all of them alike.
for (let round = 0; round < ROUNDS; round++) {
  for (const [{ args }, list] of times)
    list.push(measureProcess('sh', '-c', REPEAT, 'sh', process.execPath, ...args).cpu / STARTS);
}

const cpu = (job) => median(times.get(job));
const labelOf = (job) => `${job.label} (${figure(cpu(job), ' ms')})`;
line(bare.label, figure(cpu(bare), ' ms'));
for (const job of targets) verdict(labelOf(job), cpu(job) / cpu(bare), '×', { atMost: TARGET });
for (const job of others) line(labelOf(job), figure(cpu(job) / cpu(bare), '×'));
