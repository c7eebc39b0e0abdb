import { deepStrictEqual as equal, ok } from 'node:assert';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor, verifyProject } from 'groovelog';
import { test } from 'uvu';
import { NaiveProject, naiveDiff } from '../support/naive-project.ts';
import { reopen, tap, wavFile } from '../support/project.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

const path = await wavFile(10);

/** Each operation is done to both, and their answers are compared. */
function operations(run, model, random, bulk) {
  const pick = (names = Object.keys(model.timelines)) => {
    const name = random.pick(names);
    return [run.editor.timeline(name), model.timelines[name], name];
  };
  const hasMusic = () => model.timelines['music:A'].head.content.has('info');
  const withRows = () => pick(['mix', 'notes', 'notes', ...(hasMusic() ? ['music:A'] : [])]);
  const rowFor = (name, at = random.below(40) / 4) =>
    ({ mix: { type: 'tempo', at, bpm: 100 }, notes: tap(at) })[name] ?? { at, bpm: 100 };
  const someId = (naive) =>
    random.pick([...naive.head.content.keys()].filter((key) => key !== 'info'));
  /** A commit, named in one of the four ways. */
  const someCommit = (timeline, naive) => {
    const commit = random.pick(naive.commits);
    const { id } = timeline.log().commits.find(({ sequence }) => sequence === commit.sequence);
    const tags = [...naive.tags].filter(([, tagged]) => tagged === commit).map(([tag]) => tag);
    return [random.pick([id, id.slice(0, 8), commit.sequence, ...tags]), commit];
  };
  const snapshots = () => join(run.editor.path, 'snapshots');

  return {
    async add() {
      const [timeline, , name] = withRows();
      const rows = Array.from({ length: 1 + random.below(random() < 0.3 ? bulk : 2) }, () =>
        rowFor(name),
      );
      const { ids } = await timeline.addAll(rows);
      model.edit((all) => ids.forEach((id, i) => all[name].set(id, { id, ...rows[i] })));
    },
    async update() {
      const [timeline, naive, name] = withRows();
      const [id, at] = [someId(naive), random.below(3)];
      if (!id) return;
      await timeline.update(id, { at });
      model.edit((all) => all[name].set(id, { ...all[name].get(id), at }));
    },
    async remove() {
      const [timeline, naive, name] = withRows();
      const matches = (
        (kind) =>
        ({ id }) =>
          id % 3 !== kind
      )(random.below(3));
      const doomed = [...naive.head.content.values()].filter((row) => row.id && matches(row));
      equal(await timeline.remove(matches), doomed.length);
      model.edit((all) => doomed.forEach(({ id }) => all[name].delete(id)));
    },
    async keys() {
      const [key, value] = [
        random.pick(['a', 'b', 'c']),
        random.pick([undefined, 1, [2], { c: null }]),
      ];
      await (value === undefined ? run.editor.kv.delete(key) : run.editor.kv.set(key, value));
      model.edit(({ kv }) => (value === undefined ? kv.delete(key) : kv.set(key, { key, value })));
    },
    async music() {
      const bpm = 100 + random.below(3);
      if (!hasMusic()) await run.editor.addMusic({ title: 'A', path, bpm });
      else if (random() < 0.3) {
        await run.editor.removeMusic('A');
        return model.edit((all) => all['music:A'].clear());
      } else await run.editor.music('A').updateInfo({ bpm });
      model.edit((all) => all['music:A'].set('info', { ...run.info, bpm }));
    },
    async transaction() {
      const [row, value, fails] = [rowFor('notes'), random.below(3), random() < 0.2];
      let id;
      const done = run.editor.transaction((tx) => {
        ({ id } = tx.notes.add(row));
        tx.kv.set('a', fails ? NaN : value);
      });
      equal(
        await done.then(
          () => false,
          () => true,
        ),
        fails,
      );
      if (!fails)
        model.edit(({ notes, kv }) => [
          notes.set(id, { id, ...row }),
          kv.set('a', { key: 'a', value }),
        ]);
    },
    async step() {
      const [timeline, naive] = pick();
      const [way, target] = random.pick([
        ['undo', naive.head.parents[0]],
        ['redo', naive.head.next],
      ]);
      equal(
        await timeline[way](),
        model.move((each) => each === naive && target),
      );
    },
    async stepProject() {
      const ways = Array.from({ length: 1 + random.below(4) }, () => random.pick(['undo', 'redo']));
      equal(
        await Promise.all(ways.map((way) => run.editor[way]())),
        ways.map((way) => model[way]()),
      );
    },
    async go() {
      const [timeline, naive] = pick();
      const [ref, commit] = someCommit(timeline, naive);
      equal(
        await timeline.go(ref),
        model.move((each) => each === naive && commit),
      );
    },
    async tag() {
      const [timeline, naive] = pick();
      const [name, [ref, commit]] = [random.pick(['v1', 'v2']), someCommit(timeline, naive)];
      if (naive.tags.delete(name)) equal(await timeline.untag(name), true);
      else naive.tags.set(name, await timeline.tag(name, ref).then(() => commit));
      model.happen();
    },
    async merge() {
      const [timeline, naive] = pick();
      const [[ref, commit], prefer] = [
        someCommit(timeline, naive),
        random.pick([undefined, 'ours', 'theirs']),
      ];
      const { merged, conflicts } = await timeline.merge(ref, { prefer });
      equal({ merged, conflicts: conflicts.length }, model.merge(naive, commit, prefer));
      run.seen.add(`merged ${merged}, conflicts ${conflicts.length > 0}`);
    },
    async look() {
      const [timeline, naive] = pick();
      const [[from, a], [to, b]] = [someCommit(timeline, naive), someCommit(timeline, naive)];
      equal(timeline.diff(from, to), naiveDiff(a, b));
      const sequence = random.below(model.sequence + 1);
      equal(await run.editor.stateAt(sequence), model.stateAt(sequence));

      const { head, lines, tags, commits } = timeline.log();
      const of = (id) =>
        naive.commits.find(
          ({ sequence }) => sequence === commits.find((c) => c.id === id).sequence,
        );
      const numbers = (list) => list.map(({ sequence }) => sequence);
      equal(numbers([head, ...lines].map(of)), numbers([naive.head, ...naive.lines.toReversed()]));
      equal(
        Object.entries(tags).map(([name, id]) => [name, of(id).sequence]),
        [...naive.tags].map(([name, { sequence }]) => [name, sequence]),
      );
      equal(
        commits.map(({ parents }) => numbers(parents.map(of))),
        naive.commits.map(({ parents }) => numbers(parents)).reverse(),
      );
    },
    async reopen() {
      run.editor = await reopen(run.editor);
    },
    async spoilSnapshots() {
      // Reopening first lets the files be written, so that each run meets the same ones.
      run.editor = await reopen(run.editor);
      for (const name of existsSync(snapshots()) ? readdirSync(snapshots()) : []) {
        if (random() < 0.6) continue;
        run.seen.add(/^[0-9a-f]{16}/.test(name) ? 'table' : 'other');
        const file = join(snapshots(), name);
        const bytes = readFileSync(file);
        bytes[random.below(bytes.length)] ^= 1;
        if (random() < 0.5) rmSync(file);
        else writeFileSync(file, bytes);
      }
      if (random() < 0.5) run.editor = await reopen(run.editor);
    },
  };
}

const seen = new Set();

for (let seed = 1; seed <= 8; seed++) {
  // Half the runs have few rows, where merges conflict; half have enough to call for snapshots.
  const bulk = seed % 2 === 0 ? 3 : 1200;
  test(`random operations agree with a naive model (seed ${seed})`, async () => {
    const [random, model] = [seeded(seed), new NaiveProject()];
    const run = { editor: await Editor.open(scratch('project')), seen };
    await run.editor.addMusic({ title: 'A', path, bpm: 100 });
    run.info = run.editor.music('A').info;
    model.edit((all) => all['music:A'].set('info', run.info));

    const all = operations(run, model, random, bulk);
    const names = [...Object.keys(all), 'add', 'add', 'update', 'update', 'go', 'merge', 'look'];
    try {
      for (let step = 0; step < 400; step++) {
        await all[random.pick(names)]();
        const { mix, notes, kv, sequence } = run.editor;
        const state = {
          mix: mix.rows(),
          notes: notes.rows(),
          music: run.editor.listMusic(),
          kv: Object.fromEntries(kv.entries()),
        };
        equal([sequence, state], [model.sequence, model.stateAt(model.sequence)]);
      }
      ok((await verifyProject(run.editor.path)).ok);

      const copy = await Editor.open(scratch('copy'));
      await copy.importEvents(
        [...run.editor.events()].map((event) => JSON.parse(JSON.stringify(event))),
      );
      const whole = (editor) => [
        [...editor.events()],
        editor.timelines().map((timeline) => timeline.log()),
      ];
      equal(whole(copy), whole(run.editor));
      equal(
        [await copy.redo(), await copy.stateAt(copy.sequence)],
        [model.redo(), model.stateAt(model.sequence)],
      );
      await copy.close();
    } finally {
      await run.editor.close();
    }
  });
}

test('the runs met every kind of merge and of snapshot', () => {
  equal(seen.size, 6, [...seen].join('; '));
});

test.run();
