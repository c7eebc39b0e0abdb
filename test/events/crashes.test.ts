import { setTimeout as sleep } from 'node:timers/promises';
import { Editor, verifyProject } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bundled } from '../support/bundle.ts';
import { startProgram } from '../support/processes.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

/** Loads, waits to be told a project, and then edits it for ever, reporting each acknowledgement. */
const WRITER = `
  import { once } from 'node:events';
  import { writeSync } from 'node:fs';
  import { Editor } from '#src/editor/editor.js';
  import 'lmdb';
  writeSync(1, 'loaded\\n');
  const path = String((await once(process.stdin, 'data'))[0]);
  for (;;) {
    const editor = await Editor.open(path);
    let count = editor.kv.get('count') ?? 0;
    const edit = (n) => editor.transaction((tx) => {
      tx.kv.set('count', n);
      tx.notes.remove({ at: n - 3 });
      tx.notes.addAll(Array(n % 10 === 0 ? 200 : 2).fill({ type: 'tap', rail: 1, at: n }));
    }).then(() => writeSync(1, n + '\\n'));
    for (let round = 0; round < 8; round++) {
      await Promise.all(Array.from({ length: 1 + (round % 4) }, () => edit(++count)));
    }
    await editor.close();
  }`;

test('200 kills at random moments lose no acknowledged edit, and halve no transaction', async () => {
  const random = seeded(1);
  const source = await bundled(WRITER);
  const waiting = [startProgram(source), startProgram(source)];
  let [path, count, acknowledgedRuns] = ['', 0, 0];
  try {
    for (let kill = 0; kill < 200; kill++) {
      // Some kills fall in the making of a project, or in its opening; the rest, among the edits.
      if (kill % 25 === 0) [path, count] = [scratch('project'), 0];
      const writer = waiting[0];
      await writer.nextLine();
      writer.child.stdin.write(path);
      let acknowledged = kill % 5 === 0 ? count : Number(await writer.nextLine());
      await sleep(random.below(40));
      assert.equal(await writer.kill(), [null, 'SIGKILL']);
      waiting.splice(0, 1);
      waiting.push(startProgram(source));
      for await (const line of writer.lines) acknowledged = Number(line);
      if (acknowledged > count) acknowledgedRuns++;

      const editor = await Editor.open(path, { readOnly: count > 0 });
      count = editor.kv.get('count') ?? 0;
      assert.ok(count >= acknowledged, `kill ${kill}: edit ${acknowledged} is lost`);
      const expected = [count - 2, count - 1, count].flatMap((n) =>
        n > 0 ? Array(n % 10 === 0 ? 200 : 2).fill(n) : [],
      );
      assert.equal([editor.sequence, editor.notes.rows().map(({ at }) => at)], [count, expected]);
      await editor.close();
      if (kill % 25 === 24) assert.equal((await verifyProject(path)).problems, []);
    }
  } finally {
    await Promise.all(waiting.map((writer) => writer.kill()));
  }
  assert.ok(acknowledgedRuns >= 160);
});

test('of writers that race for a new project, exactly one gets it', async () => {
  const source = `
    import { createInterface } from 'node:readline';
    import { Editor } from 'groovelog';
    console.log('loaded');
    for await (const path of createInterface(process.stdin)) {
      const edit = (editor) => editor.kv.set('winner', process.pid).then(() => 'won');
      console.log(await Editor.open(path).then(edit, (error) => error.message));
    }`;
  const racers = [startProgram(source), startProgram(source)];
  try {
    await Promise.all(racers.map((racer) => racer.nextLine()));
    for (let round = 0; round < 25; round++) {
      const path = scratch('project');
      for (const { child } of racers) child.stdin.write(`${path}\n`);
      const answers = await Promise.all(racers.map((racer) => racer.nextLine()));
      const winner = answers.indexOf('won');
      assert.match(answers[1 - winner], /locked by another writer/);
      const editor = await Editor.open(path, { readOnly: true });
      assert.equal([editor.sequence, editor.kv.get('winner')], [1, racers[winner].child.pid]);
      await editor.close();
    }
  } finally {
    await Promise.all(racers.map((racer) => racer.kill()));
  }
});

test.run();
