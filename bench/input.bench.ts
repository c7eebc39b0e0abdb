import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Player } from 'groovelog';
import { Input, LiveJudge, now } from 'groovelog/input';
import { fifo, inputEvents } from '../test/support/input.ts';
import { figure, heading, line, verdict } from './measure.ts';

const [RATE, SECONDS] = [8000, 10];
const COUNT = RATE * SECONDS;
const [KEY, KEY_F] = [1, 33];

// An event with no timestamp is given the time at which the backend read it.
const reports = [1, 0].map((value) =>
  inputEvents(0, [KEY, KEY_F, value], [0, 0, 0]).toString('hex'),
);
const WRITER = `
  const { openSync, writeSync } = require('node:fs');
  const fd = openSync(process.argv[1], 'w');
  const reports = ${JSON.stringify(reports)}.map((hex) => Buffer.from(hex, 'hex'));
  const nap = new Int32Array(new SharedArrayBuffer(4));
  for (let i = 0, start = performance.now(); i < ${COUNT}; i++) {
    Atomics.wait(nap, 0, 0, start + (i * 1000) / ${RATE} - performance.now());
    writeSync(fd, reports[i % 2]);
  }`;

const path = fifo();
const player = await Player.create({ output: 'null' });
const input = await Input.open({ backend: 'evdev' });
input.configure({ devices: [path] });
const judge = new LiveJudge({
  player,
  input,
  // Each press and each release finds something to take.
  notes: Array.from({ length: COUNT / 2 }, (_, i) => ({
    rail: 0,
    time: i * 250,
    endTime: i * 250 + 125,
  })),
  rails: [{ rail: 0, key: 'KeyF' }],
  rule: { hitWindow: 60e6, missWindow: 60e6 },
});
const delays = new Float64Array(COUNT);
let [judged, verdictTime] = [0, 0];
judge.verdicts$.subscribe(() => (verdictTime = now()));
input.events$.subscribe(({ time }) => (delays[judged++] = verdictTime - time));
await input.run();
await player.play();
await sleep(1000);
await once(spawn(process.execPath, ['-e', WRITER, path]), 'exit');
await sleep(100);
const { hits } = judge.result();
await Promise.all([judge.close(), input.close(), player.close()]);

delays.sort();
assert.ok(delays[0] >= 0);
heading(
  `From evdev's read to the judge's verdict, at ${figure(RATE)} events a second for ${SECONDS} s`,
);
line('median', figure(delays[COUNT >> 1] / 1000, ' ms'));
verdict('99th percentile', delays[Math.floor(0.99 * COUNT)] / 1000, ' ms', { atMost: 1 });
verdict('lost', COUNT - hits.length, '', { atMost: 0 });
