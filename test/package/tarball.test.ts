// Checks what `npm pack` makes, as installed where no script ran and no optional package is present.
// It needs no registry: the declared dependencies, and only they, are linked from the checkout.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesIn } from '../support/folders.ts';
import { ROOT } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';
import { soundFont } from '../support/sound-font.ts';

const app = scratch();
const installed = join(app, 'node_modules/groovelog');
const manifest = JSON.parse(fs.readFileSync(join(ROOT, 'package.json'), 'utf8'));
const tarball = join(app, `groovelog-${manifest.version}.tgz`);

/** Gives the output of a command that must succeed. */
function run(command, ...args) {
  const env = { ...process.env, GROOVELOG_BACKEND: '', NODE_PATH: '' };
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: app,
    env,
    encoding: 'utf8',
  });
  assert.is(status, 0, `${command} ${args.join(' ')}: ${error ?? ''}${stdout}${stderr}`);
  return stdout;
}
const tool = (name, ...args) => run(join(ROOT, 'node_modules/.bin', name), ...args);
const groovelog = (...args) =>
  JSON.parse(run(join(installed, manifest.bin.groovelog), ...args, '--json'));

test.before(() => {
  // npm 10 runs `prepare` despite --ignore-scripts, which would rewrite dist/ under the other tests.
  run('npm', 'pack', ROOT, '--ignore-scripts', '--script-shell=true', '--offline');
  fs.mkdirSync(installed, { recursive: true });
  run('tar', '-xzf', tarball, '-C', installed, '--strip-components=1');
  for (const name of [...Object.keys(manifest.dependencies), '@types/node']) {
    const link = join(app, 'node_modules', name);
    fs.mkdirSync(dirname(link), { recursive: true });
    fs.symlinkSync(join(ROOT, 'node_modules', name), link, 'junction');
  }
  fs.writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
});

test('it holds the build, the sources of the kernels, the manual and the licence', () => {
  const under = (folder) => filesIn(join(ROOT, folder)).map((name) => `${folder}/${name}`);
  const expected = [
    'ARCHITECTURE.md',
    'LICENSE',
    'README.md',
    'package.json',
    ...['dist', 'docs', 'examples'].flatMap(under),
    ...under('native').filter((name) => !name.startsWith('native/build/')),
  ];
  assert.equal(new Set(filesIn(installed)), new Set(expected));
});

test('no file holds a path of the machine that built it', () => {
  const folder = ROOT.slice(0, -1);
  // A checkout at /src must not be found in `dist/src/`.
  const startsPath = (before) => !/[\w.)}-]$/.test(before);
  const leaking = filesIn(installed).filter((name) => {
    const text = fs.readFileSync(join(installed, name), 'latin1');
    const inCheckout = text.split(`${folder}/`).slice(0, -1).some(startsPath);
    return inCheckout || /(?<![\w.])\/(home|Users|root)\/[\w.]/.test(text);
  });
  assert.equal(leaking, []);
});

test('publint and attw find no problem', () => {
  tool('publint', 'run', tarball, '--strict');
  tool('attw', tarball, '--profile', 'esm-only', '--no-definitely-typed');
});

test('the doctor passes, and names what is absent', () => {
  const { ok, version, backend, checks } = groovelog('doctor');
  assert.equal([ok, version, backend], [true, manifest.version, 'js']);
  const found = Object.fromEntries(checks.map((it) => [it.name, `${it.status}: ${it.detail}`]));
  assert.match(found.kernels, /^slow: .*npm rebuild groovelog/);
  assert.match(found.sqlite, /^absent: .*npm install better-sqlite3/);
  assert.match(found.sound, /^absent: .*npm install naudiodon/);
  assert.match(found.midi, /^absent: .*npm install @julusian\/midi/);
});

test('the demo runs, and a typed program uses every entry point', () => {
  const { picture, tiles } = groovelog('demo');
  assert.ok(fs.existsSync(join(app, picture)));
  assert.ok(tiles.count > 0);

  fs.copyFileSync(join(ROOT, 'test/package/consumer.ts'), join(app, 'consumer.ts'));
  const source = fs.readFileSync(join(app, 'consumer.ts'), 'utf8');
  for (const path of Object.keys(manifest.exports).filter((path) => !path.endsWith('.json')))
    assert.match(source, `from 'groovelog${path.slice(1)}'`);
  // Without skipLibCheck, so a declaration that needs a development package fails.
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
  tool('tsc', 'consumer.ts', ...options);

  fs.writeFileSync(join(app, 'sine.sf2'), soundFont([{ name: 'Sine', program: 0 }]));
  const { library, sql, nearest, soundDevice, midi, uiohook, notation, decode, ...working } =
    JSON.parse(run(process.execPath, 'consumer.js'));
  assert.ok(decode > 48_000);
  assert.equal(working, {
    editor: 1,
    mixdown: true,
    player: 'ended',
    image: 'WEBP',
    input: true,
    keyValues: 'value',
    formats: [2, 2, 2, 2],
    synth: true,
    soundFont: true,
    live: [
      [60, 64],
      [60, 64],
      [60, 60],
      [60, 64],
    ],
  });
  for (const [error, name] of [
    [library, 'better-sqlite3'],
    [sql, 'better-sqlite3'],
    [nearest, 'better-sqlite3'],
    [soundDevice, 'naudiodon'],
    [midi, '@julusian/midi'],
    [uiohook, 'uiohook-napi'],
    [notation, 'verovio'],
  ]) {
    assert.is(error.code, 'unsupported', error.message);
    assert.match(error.message, `npm install ${name}`);
  }
});

test.run();
