import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { needing } from '../support/needs.ts';
import { reopen, tap, wavFile, withEditor } from '../support/project.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

const withGit = needing(test, 'git');
const env = { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_SYSTEM: '/dev/null' };
const git = (cwd, ...args) =>
  execFileSync('git', args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity })
    .split('\n')
    .filter(Boolean);

function assertSound(cwd) {
  const { status, stdout, stderr } = spawnSync('git', ['fsck', '--strict', '--full'], {
    cwd,
    env,
    encoding: 'utf8',
  });
  assert.equal([status, stdout, stderr], [0, '', '']);
  assert.equal(
    [git(cwd, 'status', '--porcelain'), git(cwd, 'count-objects')],
    [[], ['0 objects, 0 kilobytes']],
  );
}

async function editAtRandom({ notes, kv }, random, count) {
  for (let i = 0; i < count; i++) {
    const [row, commit] = [random.pick(notes.rows()), random.pick(notes.log().commits).id];
    const at = random.pick([random.below(200), random.below(9000)]) / 3;
    await random.pick([
      () =>
        notes.addAll(
          Array.from({ length: random.pick([1, 2, 300]) }, (_, rail) => tap(at * 2, rail)),
        ),
      () => row && notes.update(row.id, { at }),
      () => row && notes.remove({ at: row.at }),
      () => notes.undo(),
      () => notes.go(commit),
      () => notes.merge(commit, { prefer: 'theirs' }),
      () => kv.set(`k${random.below(9)}`, { text: `a\n${i}` }),
    ])();
  }
}

withGit('git sees the same commits, parents, rows and lines', () =>
  withEditor(
    async (editor) => {
      const dir = scratch('repo');
      await editAtRandom(editor, seeded(1), 150);
      await editor.notes.tag('v1.0');
      await editor.exportGit(dir);
      assertSound(dir);

      const { commits, lines, head } = editor.notes.log();
      const format =
        '--format=%(trailers:key=Groovelog-Commit,valueonly,separator=)|%H|%P|%an <%ae> %at %s';
      const logged = git(dir, 'log', '--branches=notes/*', format).map((line) => line.split('|'));
      const idOf = (hash) => logged.find((parts) => parts[1] === hash)[0] || commits.at(-1).id;
      assert.is(logged.length, commits.length);
      for (const { id, parents, time, message, sequence } of commits.slice(0, -1)) {
        const [, hash, above, rest] = logged.find((parts) => parts[0] === id);
        assert.equal(
          [above.split(' ').map(idOf), rest],
          [parents, `Ré <re@example.com> ${Math.floor(time / 1000)} ${message}`],
        );
        const { notes } = await editor.stateAt(sequence);
        const rows =
          notes.length === 0 ? git(dir, 'ls-tree', hash) : git(dir, 'grep', '-h', '', hash);
        assert.equal(rows.sort(), notes.map((row) => JSON.stringify(row)).sort());
      }
      assert.equal(
        git(dir, 'rev-parse', '--branches=notes/*').map(idOf).map(String).sort(),
        lines.toSorted(),
      );
      assert.equal(git(dir, 'rev-parse', 'notes/v1.0').map(idOf), [head]);
      assert.is(
        git(dir, 'grep', '-h', '').length,
        editor.notes.rows().length + editor.kv.entries().length,
      );
    },
    { author: { name: 'Ré', email: 're@example.com' } },
  ),
);

withGit('an export in steps writes only what is new, and ends as an export at once', () =>
  withEditor(async (editor) => {
    const [stepwise, atOnce, random] = [scratch(), scratch('repo'), seeded(2)];
    const count = () => editor.notes.log().commits.length + editor.kv.log().commits.length;
    for (let round = 0; round < 6; round++) {
      const before = count();
      await editAtRandom(editor, random, round * 8);
      await editor.notes.untag(`t${round - 2}`);
      await editor.notes.tag(`t${round}`);
      editor = await reopen(editor);
      assert.is((await editor.exportGit(stepwise)).commits, count() - before);
      assertSound(stepwise);
      if (round === 3) git(stepwise, 'gc', '-q');
    }
    const packs = readdirSync(join(stepwise, '.git/objects/pack'));
    assert.is((await editor.exportGit(stepwise)).commits, 0);
    assert.equal(readdirSync(join(stepwise, '.git/objects/pack')), packs);
    await editor.exportGit(atOnce);
    assert.equal(git(stepwise, 'show-ref'), git(atOnce, 'show-ref'));

    git(stepwise, 'branch', '-D', 'notes/line-1');
    git(stepwise, 'gc', '-q', '--prune=now');
    await editor.exportGit(stepwise);
    assert.equal(git(stepwise, 'show-ref'), git(atOnce, 'show-ref'));
    await editor.close();
  }),
);

withGit('a changed row is one line out and one line in', () =>
  withEditor(async (editor) => {
    const dir = scratch();
    await editor.notes.addAll(Array.from({ length: 5000 }, (_, i) => tap(i / 4)));
    await editor.notes.update(2500, { rail: 2 });
    await editor.exportGit(dir);
    assert.equal(
      git(dir, 'diff', '-U0', 'HEAD~').filter((line) => /^[-+]\{/.test(line)),
      [
        '-{"id":2500,"type":"tap","at":624.75,"rail":1}',
        '+{"id":2500,"type":"tap","at":624.75,"rail":2}',
      ],
    );
  }),
);

withGit('no author, tag, title or message can break the repository', () => {
  const names = [
    '../../HEAD',
    'a',
    'a/b',
    'A',
    'a..b',
    '-rf',
    'x.lock',
    '@{u}',
    '.git',
    'a b\n\0',
    'con',
    '曲 一',
    '曲',
    '~^:?*[\\',
    'é'.repeat(900),
  ];
  return withEditor(
    async (editor) => {
      const [dir, path] = [scratch('repo'), await wavFile(1)];
      for (const name of names) {
        await editor.addMusic({ title: name, path, bpm: 120 });
        await editor.transaction((tx) => tx.kv.set(name, 1), { message: `\n${name}` });
        await editor.kv.tag(name);
      }
      await editor.mix.tag('empty');
      await editor.exportGit(dir);
      assertSound(dir);
      assert.equal(
        [git(dir, 'tag').length, git(dir, 'ls-tree', 'HEAD').length],
        [names.length + 1, names.length + 1],
      );
      assert.equal(readdirSync(join(dir, '..')), ['repo']);
    },
    { author: { name: '\n<x> 0 +0000\nparent 00\0', email: '>\n<' } },
  );
});

withGit("an export never overwrites anyone else's work", () =>
  withEditor(async (editor) => {
    const [dir, foreign] = [scratch(), scratch()];
    await editor.notes.add(tap(1));
    mkdirSync(join(foreign, '.git'));
    await fails(
      editor.exportGit(foreign),
      'invalid_argument',
      /neither empty nor an earlier export/,
    );
    await editor.exportGit(dir);
    await withEditor(async (other) => {
      await other.notes.add(tap(2));
      await fails(other.exportGit(dir), 'invalid_argument', /another project/);
    });

    await editor.notes.add(tap(2));
    const file = join(dir, git(dir, 'ls-files')[0]);
    writeFileSync(file, 'mine');
    await fails(editor.exportGit(dir), 'invalid_argument', /has been changed there/);
    git(dir, '-c', 'user.name=Me', '-c', 'user.email=me@example.com', 'commit', '-qam', 'Mine');
    await fails(editor.exportGit(dir), 'invalid_argument', /main has commits of your own/);
    assert.is(readFileSync(file, 'utf8'), 'mine');

    git(dir, 'reset', '-q', '--hard', 'HEAD~');
    rmSync(join(dir, '.git/groovelog/ledger.json'));
    await editor.exportGit(dir);
    assert.is(git(dir, 'grep', '-h', '').length, 2);
  }),
);

test.run();
