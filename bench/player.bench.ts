import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Player } from 'groovelog';
import { writeWav } from 'groovelog/audio';
import { runs } from '../test/support/needs.ts';
import { scratch } from '../test/support/scratch.ts';
import { startPulse } from '../test/support/sound-systems.ts';
import { figure, heading, line, verdict } from './measure.ts';
import { loadSong } from './song.ts';

const SECONDS = Number(process.env.GROOVELOG_BENCH_SECONDS ?? 60);
const BLOCKED_MS = 200;
const TEMPOS = [110, 118, 126, 140];
const EFFECTS = [
  { type: 'filter', mode: 'lowpass', hz: 4000 },
  ...['low', 'mid', 'high'].map((band) => ({ type: 'eq', band, db: -3 })),
  { type: 'echo', wet: 0.3, feedback: 0.4 },
];

const path = scratch('song.wav');
await writeWav(await loadSong(), path);

const sweep = {
  shape: 'cosine',
  points: Array.from({ length: 60 }, (_, i) => 800 + 7000 * (i % 2)),
};
const track = {
  title: 'Four decks',
  music: TEMPOS.map((bpm) => ({
    title: `${bpm}`,
    composer: '',
    path,
    bpm,
    firstBeat: bpm * 999,
    rows: [],
  })),
  mix: [
    { type: 'tempo', at: 0, bpm: 128 },
    ...TEMPOS.flatMap((bpm, deck) =>
      [
        { type: 'load', title: `${bpm}` },
        ...EFFECTS.map((effect) => (effect.hz ? { ...effect, hz: sweep } : effect)),
        { type: 'unload', at: 256 },
      ].map((row) => ({ at: 0, deck, ...row })),
    ),
  ],
};

/** Gives what is done to the controls in each of a game's frames. */
async function loadDecks(player) {
  const decks = await Promise.all(TEMPOS.map((bpm) => player.load(path, { bpm })));
  const filters = decks.map((deck) => EFFECTS.map((effect) => deck.addEffect(effect))[0]);
  const ride = (time) =>
    decks.forEach((deck, i) => {
      deck.bpm = 128 + Math.sin(time / 900);
      filters[i].set({ hz: 4400 + 3500 * Math.sin(time / 300 + i) });
    });
  ride(0);
  await Promise.all(decks.flatMap((deck, i) => [deck.cue(i * 99_999), deck.play()]));
  return ride;
}

async function trial(name, options) {
  const player = await Player.create(options);
  const ride = options.track ? () => {} : await loadDecks(player);
  await player.play();
  const start = performance.now();
  for (let second = 0; second < SECONDS; second++) {
    while (performance.now() < start + 1000 * second + BLOCKED_MS);
    while (performance.now() < start + 1000 * (second + 1))
      await sleep(16).then(() => ride(performance.now()));
  }
  assert.ok(player.clock.frames > 0.9 * SECONDS * 48_000);
  const { underruns, blockTime, meanMixTime, worstMixTime } = player.stats();
  await player.close();
  heading(`Four stretched decks with effects for ${SECONDS} s, ${name}`);
  line('mean block', `${figure(meanMixTime / 1000, ' ms')} of ${figure(blockTime / 1000, ' ms')}`);
  verdict('worst block, of its time', worstMixTime / blockTime, '', { atMost: 0.5 });
  verdict('underruns', underruns, '', { atMost: 0 });
}

await trial('from a track', { track, output: 'null' });
await trial('live, with tempo and filter ridden', { output: 'null' });
if (runs('pulseaudio', '--version')) {
  const pulse = await startPulse();
  Object.assign(process.env, pulse.env);
  const recorder = pulse.record();
  recorder.stdout.resume();
  await trial('from a track into PulseAudio', { track }).finally(
    () => (recorder.kill(), pulse.stop()),
  );
}
