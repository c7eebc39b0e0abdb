import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  datasetInfo,
  downloadDataset,
  extractArchive,
  formatScore,
  listDatasets,
  ScoreDataset,
} from 'groovelog/score';
import { INFO } from '#src/jobs/datasets/info.js';
import { parse } from '#src/validate.js';
import { fails } from '../../support/fails.ts';
import { contentOf, filesIn } from '../../support/folders.ts';
import { DEBIAN_PYTHON, needing } from '../../support/needs.ts';
import { part, scoreOf } from '../../support/scores.ts';
import { scratch } from '../../support/scratch.ts';

const midi = formatScore(scoreOf([part([[0, 100, 60]])], { resolution: 100 }), 'midi');
const zipOf = (noise) =>
  Buffer.from(zipSync({ 'set/a.mid': midi, 'set/b.abc': Buffer.from('X:1\nK:C\nC'), noise }));
const [ZIP, OTHER] = [zipOf(randomBytes(200_000)), zipOf(randomBytes(200_000))];
const hashOf = (bytes, kind = 'sha256') => createHash(kind).update(bytes).digest('hex');
const CUT = 50_000;

/** Answers as a file server does, apart from its faults. */
const file =
  ({ bytes = ZIP, etag = '"1"', cut = 0, ranges = true, ifRange = true, shift = 0 } = {}) =>
  ({ headers }, response) => {
    const isFresh = !ifRange || (headers['if-range'] ?? etag) === etag;
    const start = ranges && isFresh && headers.range ? parseInt(headers.range.slice(6)) + shift : 0;
    response.writeHead(start ? 206 : 200, {
      'content-length': bytes.length - start,
      ...(etag && { etag }),
      ...(start && { 'content-range': `bytes ${start}-${bytes.length - 1}/${bytes.length}` }),
    });
    if (cut) response.write(bytes.subarray(start, start + cut), () => response.socket.end());
    else response.end(bytes.subarray(start));
  };
const status =
  (code, headers = {}) =>
  (_, response) =>
    response.writeHead(code, headers).end();

/** A server on loopback that gives these answers in turn, and then the last again. */
async function serving(answers, work) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({
      url: request.url,
      range: request.headers.range,
      ifRange: request.headers['if-range'],
    });
    answers[Math.min(requests.length, answers.length) - 1](request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const [base, root] = [`http://127.0.0.1:${server.address().port}`, scratch()];
  const get = (archive = { sha256: hashOf(ZIP) }, options = {}, rest = {}) =>
    downloadDataset(
      { name: 'mine', archive: { url: `${base}/a.zip`, ...archive }, ...rest },
      root,
      { retries: 0, ...options },
    );
  try {
    await work({ base, root, requests, get });
  } finally {
    server.closeAllConnections();
    server.close();
  }
}
const leftIn = (root) => readdirSync(root).filter((name) => !name.endsWith('.lock'));
const holds = async (folder, zip) => {
  const expected = scratch();
  await extractArchive(saved(zip), expected);
  assert.equal(contentOf(folder), contentOf(expected));
};
function saved(bytes) {
  const path = scratch('archive');
  writeFileSync(path, bytes);
  return path;
}

test('the registry is well formed, and leaves out what is not stated', async () => {
  for (const info of listDatasets()) assert.equal(parse(INFO, info, info.name), info);
  assert.is(datasetInfo('MAESTRO').name, 'maestro-v3');
  assert.is(datasetInfo('essen').license, undefined);
  await fails(() => datasetInfo('lakh'), 'not_found', /lmd-full/);
  await serving([file({ bytes: Buffer.alloc(215_242) })], async ({ base, root, requests }) => {
    const options = { mirror: `${base}/sets/` };
    await fails(
      downloadDataset('jsb', root, options),
      'io_error',
      /sha256 checksum is \w+, not 6992/,
    );
    await fails(downloadDataset('nmd', root, options), 'io_error', /215242 bytes, not 142934/);
    await fails(downloadDataset('hymnal', root, options), 'unsupported', /no archive/);
    assert.equal(
      requests.map(({ url }) => url),
      ['/sets/JSB%20Chorales.zip', '/sets/nottingham_database.zip'],
    );
    assert.equal(leftIn(root), []);
  });
});

test('downloads through a redirect, once, and opens with what is known of the dataset', () =>
  serving([status(302, { location: '/moved' }), file()], async ({ root, requests, get }) => {
    const ends = [];
    const onProgress = ({ stage, done, total }) => done === total && ends.push(stage);
    const archive = { md5: hashOf(ZIP, 'md5').toUpperCase(), size: ZIP.length };
    const facts = { license: 'CC0', extensions: ['.MID'], resolution: 120 };
    const [first, second] = await Promise.allSettled(
      [1, 2].map(() => get(archive, { onProgress }, facts)),
    );
    assert.match((first.reason ?? second.reason).message, /already being downloaded/);
    const dataset = await ScoreDataset.open(await get(archive));
    assert.equal(
      [dataset.length, dataset.info.license, (await dataset.get(0)).resolution],
      [1, 'CC0', 120],
    );
    assert.equal([ends, requests.length, leftIn(root)], [['download', 'extract'], 2, ['mine']]);
    await fails(get({ sha256: hashOf(OTHER) }), 'io_error', /not empty/);
  }));

const RESUMES = {
  'with a range': [{}, {}, undefined, ZIP, 2],
  'by a checksum alone': [{ etag: '' }, { etag: '' }, undefined, ZIP, 2],
  'from a server that ignores ranges': [{}, { ranges: false }, undefined, ZIP, 2],
  'from a server that sends another range': [{}, { shift: 1 }, undefined, ZIP, 3],
  'after the file has changed': [{}, { bytes: OTHER, etag: '"2"' }, {}, OTHER, 2],
  'where If-Range is ignored': [{}, { bytes: OTHER, etag: '"2"', ifRange: false }, {}, OTHER, 3],
  'after a first part that was wrong': [{ bytes: OTHER }, {}, undefined, ZIP, 3],
};
for (const [how, [first, then, archive, zip, count]] of Object.entries(RESUMES)) {
  test(`goes on ${how}`, () =>
    serving(
      [file(Object.assign({ cut: CUT }, first)), file(then)],
      async ({ root, requests, get }) => {
        await fails(get(archive), 'io_error', /connection was lost/);
        assert.not(existsSync(join(root, 'mine')));
        await holds(await get(archive), zip);
        assert.match(requests[1].range, /^bytes=[1-9]\d*-$/);
        assert.equal([requests[1].ifRange ?? '', requests.length], [first.etag ?? '"1"', count]);
      },
    ));
}

test('starts again where nothing would show a change, and says that it cannot verify', () =>
  serving(
    [file({ etag: 'W/"1"', cut: CUT }), file({ bytes: OTHER })],
    async ({ requests, get }) => {
      const warnings = [];
      await holds(await get({}, { retries: 1, onWarning: (text) => warnings.push(text) }), OTHER);
      assert.is(requests[1].range, undefined);
      assert.match(warnings.join(), /no checksum/);
    },
  ));

test('an abort keeps what has come', () =>
  serving([file()], async ({ requests, get }) => {
    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: () => stop.abort('enough') };
    assert.is(await get(undefined, options).catch((reason) => reason), 'enough');
    await holds(await get(), ZIP);
    assert.match(requests[1].range, /^bytes=[1-9]/);
  }));

test("a server's faults are named, and leave nothing", async () => {
  for (const [answer, code, pattern, options] of [
    [status(404), 'not_found', /answered 404/],
    [status(503), 'io_error', /answered 503/],
    [status(301, { location: '/a.zip' }), 'io_error', /more than 10 times/],
    [status(301, { location: `file://${saved(ZIP)}` }), 'io_error', /no http or https/],
    [() => {}, 'io_error', /silent for 20 ms/, { timeoutMs: 20 }],
    [file(), 'out_of_range', /limit of 1000 bytes/, { maxBytes: 1000 }],
    [(_, response) => response.end('<html>'), 'unsupported', /not a zip/],
  ]) {
    await serving([answer], async ({ root, get }) => {
      await fails(get({}, options), code, pattern);
      assert.equal(leftIn(root), []);
    });
  }
});

async function refuses(path, code, pattern, options) {
  const folder = scratch('out');
  await fails(extractArchive(path, folder, options), code, pattern);
  assert.equal(readdirSync(dirname(folder)), []);
}

test('refuses a zip that escapes, is damaged or passes a limit', async () => {
  const named = (...names) => saved(zipSync(Object.fromEntries(names.map((name) => [name, midi]))));
  await refuses(named('a', '../b'), 'invalid_argument', /has "\.\."/);
  await refuses(named('a\\..\\..\\b'), 'invalid_argument', /has "\.\."/);
  await refuses(named(scratch('b')), 'invalid_argument', /absolute/);
  await refuses(named('C:\\b'), 'invalid_argument', /absolute/);
  await refuses(named('a', 'a/b'), 'invalid_argument', /a file and a folder/);
  await refuses(named('a/b/c/d'), 'out_of_range', /3 files and folders/, { maxEntries: 3 });
  await refuses(named('a/'.repeat(101) + 'b'), 'out_of_range', /deep/);
  await refuses(
    saved(zipSync({ link: [midi, { os: 3, attrs: 0o120777 << 16 }] })),
    'invalid_argument',
    /is a link/,
  );
  await refuses(saved(ZIP), 'out_of_range', /100000 bytes/, { maxBytes: 100_000 });
  await refuses(saved(ZIP.subarray(0, -30)), 'invalid_argument', /cut short/);
  await refuses(saved(Buffer.from(ZIP).fill(0, 9000, 9010)), 'invalid_argument', /damaged/);
  await refuses(saved(gzipSync(Buffer.alloc(2 ** 24 + 1))), 'out_of_range', /200 times/);
  await fails(extractArchive(saved(ZIP), dirname(saved(ZIP))), 'io_error', /not empty/);
});

const MAKE_ARCHIVES = `
import io, os, tarfile, zipfile
def pack(name, method):
    with zipfile.ZipFile(name, 'w', method) as z:
        z.comment = b'PK\\5\\6 is how the end of a zip starts'
        for folder, _, names in os.walk('in'):
            z.write(folder, os.path.relpath(folder, 'in'))
            for each in names: z.write(f'{folder}/{each}', os.path.relpath(f'{folder}/{each}', 'in'))
pack('plain.zip', zipfile.ZIP_STORED)
zipfile.ZIP64_LIMIT = 10
pack('wide.zip', zipfile.ZIP_DEFLATED)
for name, kind in dict(soft=tarfile.SYMTYPE, hard=tarfile.LNKTYPE, device=tarfile.CHRTYPE, pipe=tarfile.FIFOTYPE, up=tarfile.REGTYPE).items():
    with tarfile.open(name, 'w:gz') as t:
        t.addfile(tarfile.TarInfo('fine'), io.BytesIO())
        member = tarfile.TarInfo('x' * 120 + '/../../b' if name == 'up' else 'b')
        member.type, member.linkname = kind, 'fine'
        t.addfile(member, io.BytesIO())
`;

// The package of numpy brings Python.
needing(test, 'numpy')(
  "unpacks what tar and Python's zipfile pack, but no links or devices",
  async () => {
    const cwd = scratch();
    const deep = join(cwd, 'in', 'd'.repeat(90), 'é'.repeat(20));
    mkdirSync(deep, { recursive: true });
    writeFileSync(join(deep, '曲.mid'), midi);
    for (const size of [0, 511, 512, 300_000])
      writeFileSync(join(cwd, 'in', `${size}`), randomBytes(size));
    execFileSync(DEBIAN_PYTHON, ['-c', MAKE_ARCHIVES], { cwd });
    for (const [format, flags] of [
      ['gnu', '-czf'],
      ['pax', '-czf'],
      ['ustar', '-cf'],
    ])
      execFileSync('tar', [`--format=${format}`, flags, format, '-C', 'in', '.'], { cwd });

    assert.is(filesIn(join(cwd, 'in')).length, 5);
    assert.ok(readFileSync(join(cwd, 'wide.zip')).includes('PK\x06\x06'));
    for (const name of ['plain.zip', 'wide.zip', 'gnu', 'pax', 'ustar']) {
      const folder = scratch();
      await extractArchive(join(cwd, name), folder);
      assert.equal(contentOf(folder), contentOf(join(cwd, 'in')), name);
    }
    for (const [name, pattern] of Object.entries({
      soft: /a link/,
      hard: /a link/,
      device: /a device/,
      pipe: /a pipe/,
      up: /"\.\."/,
    }))
      await refuses(join(cwd, name), 'invalid_argument', pattern);
    const [gnu, ustar] = ['gnu', 'ustar'].map((name) => readFileSync(join(cwd, name)));
    await refuses(saved(gnu.subarray(0, -4)), 'invalid_argument', /cut short/);
    await refuses(saved(gnu.fill(0, 9000, 9010)), 'invalid_argument', /damaged/);
    await refuses(saved(ustar.subarray(0, 512)), 'invalid_argument', /cut short/);
  },
);

test.run();
