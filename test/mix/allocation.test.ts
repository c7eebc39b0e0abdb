import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EVERY_MIX_ROW } from '../support/every-row.ts';
import { below, trackOf } from '../support/mixing.ts';
import { runSteadily } from '../support/processes.ts';

/** The least that the heap grows over a thousand blocks, for each track. A collection only hides growth once. */
const PROGRAM = `
  import { getHeapStatistics } from 'node:v8';
  import { arrange } from '#src/mix/arrangement.js';
  import { Deck } from '#src/mix/deck.js';
  import { parseTrack } from '#src/mix/track-schema.js';

  const samples = Float32Array.from({ length: 2 ** 16 }, (_, i) => Math.sin(i * i) / (1 + (i & 16383) / 999));
  const tape = { samples, locate: (from) => 2 * (from & 16383) };
  const sum = new Float32Array(256);
  const used = () => getHeapStatistics().used_heap_size + getHeapStatistics().external_memory;
  const growths = JSON.parse(process.argv[1]).map((track) => {
    const { decks, tempo } = arrange(parseTrack(track));
    const deck = new Deck(decks[0], tempo, () => tape);
    let start = 0;
    const play = (blocks) => {
      const before = used();
      for (let i = 0; i < blocks; i++, start += 128) deck.addTo(sum, start, 128);
      return used() - before;
    };
    const growths = Array.from({ length: 20 }, () => play(1000) - play(0));
    return Math.min(...growths.filter((growth) => growth > -2000)) / 1000;
  });
  console.log(JSON.stringify(growths));`;

test('once it runs, no row allocates anything for a frame, or an object for a block', () => {
  const rows = EVERY_MIX_ROW.filter((row) => 'until' in row).map((row) => ({
    ...row,
    at: 0,
    until: 999,
  }));
  const tracks = rows.map((row) => trackOf('/a.wav', [row], { beats: 999, bpm: 126 }));
  const { status, stdout, stderr } = runSteadily(PROGRAM, [JSON.stringify(tracks)]);
  assert.is(status, 0, stderr);
  // V8 boxes a number, in 16 bytes, for a call that it has not inlined. One view of an array takes more than this.
  JSON.parse(stdout).forEach((bytes, i) => below(bytes, 64, `${rows[i].type}: bytes a block`));
});

test.run();
