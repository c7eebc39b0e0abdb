// A stranger's program. It is type-checked and run against the packed package, beside the demo's
// output and `sine.sf2`, and prints what it found.
import { Editor, Engine, GroovelogError, mixdown, Player } from 'groovelog';
import { decodeAudio, encodeWebp } from 'groovelog/audio';
import { Input, MidiOutput } from 'groovelog/input';
import { runCode } from 'groovelog/live';
import { formatScore, listNotes, notationSvgs, parseScore, synthesize } from 'groovelog/score';
import { KeyValueStore, NearestIndex, SqlStore } from 'groovelog/store';

const CODE = {
  alda: 'piano: c e',
  joy: '[c e] play',
  bog: 'event(sine, 60, 0.9, T) :- every(T, 1.0).',
  scheme: "(play-seq '(60 64))",
};
const score = parseScore(CODE.alda, 'alda');
const isHeard = (samples: Float32Array) => samples.some((sample) => Math.abs(sample) > 0.01);

const USES: Record<string, () => Promise<unknown>> = {
  async editor() {
    const editor = await Editor.open('set');
    await editor.kv.set('key', 1);
    await editor.kv.set('key', 2);
    await editor.undo();
    const value = editor.kv.get('key');
    await editor.exportGit('set.git');
    await editor.close();
    return value;
  },
  async mixdown() {
    const editor = await Editor.open('groovelog-demo/project', { readOnly: true });
    const track = await editor.render().finally(() => editor.close());
    return isHeard((await mixdown(track, { to: 4 })).samples);
  },
  async player() {
    const player = await Player.create({ output: 'null' });
    const deck = await player.load({
      sampleRate: 48_000,
      channelCount: 1,
      samples: new Float32Array(4800),
    });
    await Promise.all([deck.play(), player.play()]);
    await deck.ended();
    await player.close();
    return 'ended';
  },
  decode: async () => (await decodeAudio('groovelog-demo/audio/Daybreak.wav')).samples.length,
  async image() {
    const pixels = Uint8Array.of(1);
    const bytes = await encodeWebp({ pixels, width: 1, height: 1, pixelFormat: 'gray8' });
    return String.fromCharCode(...bytes.subarray(8, 12));
  },
  async input() {
    const input = await Input.open({ backend: 'pushed' });
    await input.run();
    const subscription = input.events$.subscribe();
    await input.close();
    return subscription.closed;
  },
  async keyValues() {
    const store = await KeyValueStore.create({ path: 'saves' });
    await store.putText('key', 'value');
    return store.getText('key').finally(() => store.close());
  },
  formats: async () =>
    (['midi', 'mxl', 'abc', 'yaml'] as const).map(
      (format) => listNotes(parseScore(formatScore(score, format), format)).length,
    ),
  synth: async () => isHeard((await synthesize(score, { soundFont: 'builtin' })).samples),
  soundFont: async () => isHeard((await synthesize(score, { soundFont: 'sine.sf2' })).samples),
  async live() {
    const pitches: number[][] = [];
    for (const [language, code] of Object.entries(CODE)) {
      const played = await runCode(code, language, { beats: 2, timeLimitMs: 60_000 });
      pitches.push(listNotes(played).map(({ pitch }) => pitch));
    }
    return pitches;
  },

  library: async () => (await Engine.open('library.db')).close(),
  sql: async () => (await SqlStore.create({ path: 'data.db' })).close(),
  nearest: async () => (await NearestIndex.create({ path: 'near.db', dimension: 2 })).close(),
  soundDevice: () => Player.devices(),
  midi: async () => MidiOutput.ports(),
  uiohook: async () => (await Input.open({ backend: 'uiohook' })).close(),
  notation: async () => (await notationSvgs(score)).length,
};

const found: Record<string, unknown> = {};
for (const [name, use] of Object.entries(USES)) {
  found[name] = await use().then(
    (value) => value ?? null,
    (error: unknown) => {
      if (error instanceof GroovelogError) return { code: error.code, message: error.message };
      throw error;
    },
  );
}
console.log(JSON.stringify(found));
