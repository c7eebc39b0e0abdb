// One error style: whatever a call is given, it works or fails with a GroovelogError that is not an internal one.
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as main from 'groovelog';
import * as audio from 'groovelog/audio';
import * as input from 'groovelog/input';
import * as live from 'groovelog/live';
import * as score from 'groovelog/score';
import * as store from 'groovelog/store';
import { ROOT } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

/** None of these is a path, a port or an address. */
const NONSENSE = { null: null, NaN: Number.NaN, symbol: Symbol('x'), object: { nonsense: 1 }, list: [null] };
const isClass = (value) => /^class\b/.test(Function.prototype.toString.call(value));

/** Calls it with nonsense for every argument, and then for the last alone, after `good`. */
async function faultsOf(name, call, good = []) {
  const faults = [];
  for (const [label, value] of Object.entries(NONSENSE)) {
    for (let kept = 0; kept <= good.length; kept++) {
      try {
        const result = await call(...good.slice(0, kept), value, value, value);
        await result?.next?.();
        await result?.close?.();
      } catch (error) {
        if (!(error instanceof main.GroovelogError) || error.code === 'internal_error')
          faults.push(`${name}(${'_, '.repeat(kept)}${label}): ${error.message}`);
      }
    }
  }
  return faults.slice(0, 1);
}

const REPORTS = readdirSync(`${ROOT}api`).map((name) => readFileSync(`${ROOT}api/${name}`, 'utf8')).join('');

/** Those of a class or its prototype that are public and take arguments, as the API report has them. */
function methodsOf(holder, name) {
  const [declared = ''] = new RegExp(`class ${name}\\b.*?^}`, 'ms').exec(REPORTS) ?? [];
  return Object.entries(Object.getOwnPropertyDescriptors(holder))
    .filter(([key, { value }]) => typeof value === 'function' && key !== 'constructor')
    .map(([key]) => key)
    .filter((key) => new RegExp(` ${key}(<.*>)?\\([^)]`).test(declared));
}

test('every exported function and static method', async () => {
  const piece = score.parseScore('piano: c d', 'alda');
  const pcm = audio.makeClicks([0]);
  const faults = [];
  const calls = Object.entries({ ...main, ...audio, ...input, ...live, ...score, ...store });
  for (const [name, value] of calls) {
    if (!isClass(value)) {
      const source = String(value);
      const first = /^[^(]*\((score|input|first)\b/.test(source) && name in score ? [piece] : /^[^(]*\((pcm|sample|sonification)\b/.test(source) ? [pcm] : [];
      faults.push(...(await faultsOf(name, value, first)));
    } else {
      for (const key of methodsOf(value, name)) faults.push(...(await faultsOf(`${name}.${key}`, value[key].bind(value))));
    }
  }
  for (const Kind of [main.Clock, input.LiveJudge]) faults.push(...(await faultsOf(Kind.name, (x) => new Kind(x))));
  assert.ok(calls.length > 100);
  assert.equal(faults, []);
});

test('every method of the objects that they give', async () => {
  const quiet = { output: 'null', soundFont: 'builtin' };
  const engine = await main.Engine.open(scratch('library.db'));
  const editor = await engine.openEditor(scratch());
  const session = await live.LiveSession.open(quiet);
  const { player } = session;
  const path = () => ({ path: scratch('store'), createIfMissing: true });
  const pcm = audio.makeClicks([0]);
  const objects = [
    engine.library, editor.mix, editor.kv, editor, engine,
    await player.load(pcm), await player.loadSample(pcm), await player.createSynth(), player.master,
    session.parameters, session, await main.Player.create(quiet), await score.Synth.create({ soundFont: 'builtin' }),
    await input.Input.open({ backend: 'pushed' }), await audio.WaveformCache.open({ path: scratch() }),
    await store.KeyValueStore.open(path()), await store.SqlStore.open(path()),
    await store.NearestIndex.open({ ...path(), dimension: 2 }),
  ];
  const faults = [];
  for (const object of objects) {
    for (let kind = Object.getPrototypeOf(object); kind !== Object.prototype; kind = Object.getPrototypeOf(kind)) {
      for (const key of methodsOf(kind, kind.constructor.name))
        faults.push(...(await faultsOf(`${kind.constructor.name}#${key}`, object[key].bind(object))));
    }
  }
  for (const object of objects) await object.close?.();
  assert.equal(faults, []);
});

test.run();
