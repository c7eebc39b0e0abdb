// The engine inside a program of yours: a library, an editor and a player.
//
//   node examples/embed.js
//
// It makes its own song in a temporary folder, and plays unheard. Take `output` out to hear it.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Engine } from 'groovelog';
import { parseScore, synthesizeToFile } from 'groovelog/score';

const folder = await mkdtemp(join(tmpdir(), 'groovelog-embed-'));
const engine = await Engine.open(join(folder, 'library.db'));
try {
  const path = join(folder, 'riff.wav');
  const riff = parseScore('marimba: (tempo 120) c8 e g e a g e d', 'alda');
  await synthesizeToFile(riff, path, { soundFont: 'builtin' });
  await engine.library.pushMusic({ path, title: 'Riff', composer: 'Me', bpm: 120 });

  // An editor that the engine opens can load the library's music by its title.
  const editor = await engine.openEditor(join(folder, 'set'), { author: { name: 'Me' } });
  const sweep = { shape: 'cosine', points: [300, 12_000] };
  await editor.mix.addAll([
    { type: 'tempo', at: 0, bpm: 160 },
    { type: 'load', at: 0, deck: 1, title: 'Riff' },
    { type: 'filter', at: 0, until: 4, deck: 1, mode: 'lowpass', hz: sweep },
    { type: 'unload', at: 4, deck: 1 },
  ]);
  await engine.library.push(await editor.render('Warm-up'));

  const [track] = await engine.library.searchTracks('warm');
  const player = await engine.createPlayer({ track, output: 'null' });
  player.states$.subscribe((state) => console.log(`${track.title}: ${state}`));
  await player.play();
  await player.ended();
  console.log(`Played ${player.clock.time / 1e6} s`);
} finally {
  // This closes the editor and the player too.
  await engine.close();
  await rm(folder, { recursive: true });
}
