import { listPresets } from '../../score/synth/synth.js';
import { type OutputOptions, report } from '../output.js';

export async function run(soundFont: string | undefined, options: OutputOptions): Promise<void> {
  const presets = await listPresets(soundFont);
  report(options, presets, () =>
    presets.map(
      ({ bank, program, isDrum, name }) =>
        `${String(bank).padStart(3)} ${String(program).padStart(3)}  ${name}${isDrum ? ' (drums)' : ''}`,
    ),
  );
}
