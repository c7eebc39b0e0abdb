import { setImmediate as nextTurn } from 'node:timers/promises';
import { Cc, CONTROLLER, NOTE_ON, PROGRAM } from '../../score/formats/midi/messages.js';
import { createEngine, type Engine } from '../../score/synth/engine.js';
import { BUILTIN, settingsOf, type SynthSettings } from '../../score/synth/settings.js';
import { SAMPLE_RATE } from '../../time/units.js';

const [BLOCKS, BLOCK_FRAMES] = [150, 480];

let warmedUp: Promise<void> | undefined;

/** The first has the voices' loop compiled before it is heard, for it is many times slower until then. */
export async function warmEngine(settings: SynthSettings): Promise<Engine> {
  await (warmedUp ??= warmUp());
  return createEngine(settings, SAMPLE_RATE);
}

async function warmUp(): Promise<void> {
  const engine = await createEngine(settingsOf({ soundFont: BUILTIN }), SAMPLE_RATE);
  const block = new Float32Array(2 * BLOCK_FRAMES);
  for (let i = 0; i < BLOCKS; i++) {
    engine.send([PROGRAM | (i % 16), i % 128]);
    engine.send([CONTROLLER | (i % 16), Cc.soundOff, 0]);
    engine.send([NOTE_ON | (i % 16), 36 + (i % 40), 100]);
    engine.addTo(block, 0, BLOCK_FRAMES);
    await nextTurn();
  }
}
