// A rhythm game for the terminal.
//
//   node examples/rhythm-game.js                  a song that it makes itself
//   node examples/rhythm-game.js my-project       a project with notes, as `groovelog import` makes
//
// --silent plays with no sound device, --auto lets the game play itself, and --offset 25 takes off the
// 25 ms that a last game said you were late by.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Editor, GroovelogError } from 'groovelog';
import { Input, LiveJudge, medianOffset, now, replayPlay, timeNotes } from 'groovelog/input';
import { Screen } from './rhythm-game/screen.js';
import { composeSong, tick } from './rhythm-game/song.js';

const RULE = { hitWindow: 120_000, missWindow: 120_000 };
const PERFECT = 40_000;
const KEYS = ['F', 'FJ', 'FGJ', 'DFJK', 'DFGJK', 'SDFJKL', 'SDFGJKL', 'ASDFHJKL', 'ASDFGHJKL'];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { silent: { type: 'boolean' }, auto: { type: 'boolean' }, offset: { type: 'string' } },
});

async function play(editor, input, player) {
  const chart = timeNotes(player.track);
  const rails = [...new Set(chart.map(({ rail }) => rail))].sort((a, b) => a - b);
  const keys = KEYS[rails.length - 1];
  if (!keys) throw new RangeError(`the game needs 1 to 9 rails, and there are ${rails.length}`);
  if (player.frames === 0) throw new RangeError('the project has no music to play');
  // Most terminals cannot tell when a key is let go, so there a hold counts as a tap.
  const hasHolds = input.backend !== 'terminal';
  const offset = Math.round(1000 * Number(options.offset ?? 0));
  const judge = new LiveJudge({
    player,
    input,
    rule: RULE,
    notes: hasHolds ? chart : chart.map((note) => ({ ...note, endTime: undefined })),
    rails: rails.map((rail, i) => ({ rail, key: `Key${keys[i]}`, offset })),
  });

  const hitSound = await player.loadSample(tick);
  const score = { perfect: 0, good: 0, missed: 0, combo: 0, last: '', taken: new Set() };
  judge.verdicts$.subscribe((verdict) => {
    const isHit = verdict.type === 'hit';
    score.last = !isHit ? 'missed' : Math.abs(verdict.offset) <= PERFECT ? 'perfect' : 'good';
    score[score.last]++;
    score.combo = isHit ? score.combo + 1 : 0;
    if (isHit) score.taken.add(judge.notes[verdict.note]);
    if (isHit && verdict.pressed) hitSound.play({ gain: 0.4 });
  });
  input.events$.subscribe(({ code, pressed }) => {
    if (!pressed || player.state === 'closed') return;
    if (code === 'Escape' || code === 'KeyQ') void judge.close();
    if (code !== 'Space') return;
    (player.state === 'playing' ? player.pause() : player.play()).catch(() => judge.close());
  });

  const screen = new Screen(rails, keys, judge.notes);
  const robot = options.auto && makeRobot(judge.notes, (rail) => keys[rails.indexOf(rail)]);
  const timer = setInterval(() => {
    if (robot) robot(player.clock, input);
    screen.draw(player.clock.time, score, player.state === 'paused');
  }, 1000 / 60);
  try {
    await input.run();
    await player.play();
    await judge.finished();
  } finally {
    clearInterval(timer);
    await input.close();
    screen.close();
  }

  const key = `play ${new Date().toISOString()}`;
  await editor.kv.set(key, judge.record());
  const { hits, misses } = replayPlay(editor.kv.get(key));
  console.log(`${score.perfect} perfect, ${score.good} good, ${score.missed} missed`);
  console.log(
    `Saved as "${key}", which replays to ${hits.length} hits and ${misses.length} misses`,
  );
  if (hits.length > 0) console.log(`You were ${(medianOffset(hits) / 1000).toFixed(1)} ms late`);
}

/** Pushes each press and release once it is due, stamped with the time at which it was. */
function makeRobot(notes, keyOf) {
  const moves = notes
    .flatMap(({ rail, time, endTime = time }) => [
      { rail, time, pressed: true },
      { rail, time: endTime, pressed: false },
    ])
    .sort((a, b) => a.time - b.time);
  let next = 0;
  return (clock, input) => {
    const instant = now();
    const position = clock.timeAt(instant);
    for (; moves[next]?.time <= position && input.state === 'running'; next++) {
      const { rail, time, pressed } = moves[next];
      input.push({
        type: 'key',
        code: `Key${keyOf(rail)}`,
        pressed,
        time: instant - position + time,
      });
    }
  };
}

const scratch = positionals.length === 0 && (await mkdtemp(join(tmpdir(), 'rhythm-game-')));
let editor, input;
try {
  editor = await Editor.open(positionals[0] ?? scratch, { createIfMissing: Boolean(scratch) });
  if (scratch) await composeSong(editor);
  input = await Input.open({ backend: options.auto ? 'pushed' : 'terminal' });
  const output = options.silent ? 'null' : 'device';
  await play(editor, input, await editor.preview({ output, leadIn: 2 * 48_000 }));
} catch (error) {
  if (!(error instanceof GroovelogError || error instanceof RangeError)) throw error;
  console.error(error.message.replace(/use output: 'null'.*/, 'use --silent'));
  process.exitCode = 1;
} finally {
  await input?.close();
  await editor?.close();
  if (scratch) await rm(scratch, { recursive: true });
}
