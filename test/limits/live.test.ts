import { EventEmitter } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { runCode } from 'groovelog/live';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Framer } from '#src/live/nrepl/framer.js';
import { REPLY_LIMITS } from '#src/live/nrepl/limits.js';
import { encodeMessage } from '#src/live/nrepl/message.js';
import { Outlet } from '#src/live/osc/outlet.js';
import { PhraseStage } from '#src/live/stage.js';
import { Actions } from '#src/view/actions.js';
import { Listeners } from '#src/view/listen.js';
import { startView } from '../support/browser.ts';
import { tap, withEditor } from '../support/project.ts';
import './greedy-language.js';
import { chars, doubling, invalid, over, times } from './support.ts';

test("a language's memory", async () => {
  let given;
  await runCode('', 'greedy', { beats: 1, onOutput: (text) => (given = text) });
  assert.is(given, '1024 MB');
  // V8's flag overrides a new worker's own limit, which spares filling a gigabyte.
  setFlagsFromString('--max-old-space-size=48');
  const hoarding = runCode('hoard', 'greedy', { timeLimitMs: 120_000 });
  await over(hoarding, /stopped at its limit of 1024 MB/).finally(() =>
    setFlagsFromString('--max-old-space-size=0'),
  );
});

test("the stage's tempo and names", async () => {
  const stage = new PhraseStage();
  await invalid(() => stage.setTempo(10_001), /from 1 to 10000/);
  await invalid(() => stage.extend({ part: chars(1001) }), /part .* to 1000 whole/);
  await invalid(() => stage.request('sf', chars(4097)), /to 4096 whole/);
});

test('the loops of a rendering', () =>
  over(runCode('loop', 'greedy', { beats: 100_000 }), /100000 beats are over the limit of 200000/));

test('nREPL replies, and messages that are sent', async () => {
  const frame = (text) => () => [...new Framer(REPLY_LIMITS).push(Buffer.from(text))];
  await over(frame(`d1:a${2 ** 28}:`), /longer than 268435456 bytes/);
  await over(frame(`d1:al${'0:'.repeat(2 ** 20)}`), /more than 1048576 values/);
  await over(() => encodeMessage({ a: doubling(30) }), /more than 1048576 values/);
});

test('OSC packets that wait to be sent', () => {
  let sent = 0;
  const address = { address: '127.0.0.1', port: 1 };
  const stuck = Object.assign(new EventEmitter(), { address: () => address, send: () => sent++ });
  const errors = [];
  const outlet = new Outlet(stuck, ({ message }) => errors.push(message));
  times(8200, () => outlet.send(new Uint8Array(4), { host: '127.0.0.1', port: 1 }));
  assert.equal([sent, errors.length], [8192, 1]);
  assert.match(errors[0], /8192 packets wait to be sent/);
});

test("the viewer's waiting changes", () =>
  withEditor(async (editor) => {
    const actions = new Actions({ path: `${editor.path}-gone` });
    const waiting = times(256, () => actions.perform({ type: 'undo' }));
    const refused = over(() => actions.perform({ type: 'undo' }), /256 changes are waiting/);
    await Promise.all([refused, Promise.allSettled(waiting)]);
  }));

test('a fifth page that plays stops the first', () => {
  const listeners = new Listeners({
    render: () => new Promise(() => {}),
    preview: () => new Promise(() => {}),
  });
  const pages = times(5, () =>
    Object.assign(new EventEmitter(), {
      destroyed: false,
      destroy() {
        this.destroyed = true;
      },
    }),
  );
  for (const page of pages) void listeners.serve(page, 0, 0);
  assert.equal(
    pages.map(({ destroyed }) => destroyed),
    [true, false, false, false, false],
  );
});

test("the viewer's rails, lines of history and sections", () =>
  withEditor(async ({ notes, path }) => {
    const { commit: root } = await notes.add(tap(0));
    const roots = [];
    for (let i = 1; i <= 20; i++) roots.push((await notes.add(tap(i))).commit);
    for (const commit of [root, ...roots])
      await Promise.all([notes.go(commit), notes.add(tap(99))]);
    await notes.addAll(times(130, (rail) => tap(0, rail)));
    const view = await startView(path);
    try {
      const window = { from: 0, to: 4, columns: 100 };
      const { sections } = await view.get('scene', window);
      const { lanes } = sections.find(({ key }) => key === 'rails');
      assert.equal([lanes.length, lanes.at(-1).label], [129, '2 more']);
      assert.match((await view.get('scene', { ...window, count: 129 })).message, /count .* to 128/);
      const wide = await view.get('scene', { ...window, columns: 32_769 });
      assert.match(wide.message, /columns .* to 32768/);
      const { items } = await view.get('commits', { timeline: 'notes' });
      assert.is(Math.max(...items.map(({ lane }) => lane)), 11);
    } finally {
      await view.stop();
    }
  }));

test.run();
