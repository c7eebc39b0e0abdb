import { setImmediate as nextTurn } from 'node:timers/promises';
import { quote } from '../../errors.js';
import { NOTE_ON } from '../formats/midi/messages.js';
import { At, Channels } from './channels.js';
import type { Engine } from './engine.js';
import { describePreset } from './font.js';
import { firstOf, follow, kindOf, type Performance, secondOf, slotOf } from './performance.js';

/** The thread gets a turn after this many milliseconds of work. */
const SLICE = 2;

/**
 * Decodes the samples that a performance needs, so that no note has to wait for one. Gives a warning for
 * each preset that is missing.
 */
export async function prepare(engine: Engine, played: Performance): Promise<string[]> {
  const channels = new Channels();
  const warnings = new Set<string>();
  let since = performance.now();
  for (const [i, message] of played.messages.entries()) {
    follow(played, i, channels);
    if (kindOf(message) !== NOTE_ON) continue;
    const channel = channels.at(slotOf(message));
    const { isDrum, values } = channel;
    const preset = engine.prepare(channel, firstOf(message), secondOf(message));
    // Files name the drums' bank in several ways, which all mean the usual one.
    const [bank, program] = [isDrum ? preset.bank : values[At.bank]!, values[At.program]!];
    const isStandIn =
      preset.bank !== bank || preset.program !== program || preset.isDrum !== isDrum;
    if (isStandIn || (isDrum && !engine.presets.at(-1)!.isDrum)) {
      const missing = describePreset({ bank, program, isDrum });
      const other = engine.presets.includes(preset) ? quote(preset.name) : 'the built-in kit';
      warnings.add(`the synth has no ${missing}, so ${other} plays instead`);
    }
    if (performance.now() - since > SLICE) {
      await nextTurn();
      since = performance.now();
    }
  }
  return [...warnings];
}
