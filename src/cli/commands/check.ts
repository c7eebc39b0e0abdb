import { nameOfFile, readBytes } from '../../files/text.js';
import { within } from '../../errors.js';
import { checkMidi } from '../../score/midi.js';
import { type OutputOptions, report } from '../output.js';

export async function run(path: string, options: OutputOptions): Promise<void> {
  const bytes = await readBytes(path);
  const problems = within(nameOfFile(path), () => checkMidi(bytes));
  report(options, problems, () =>
    problems.length === 0
      ? ['No problems']
      : problems.map(({ rule, message }) => `${message} (${rule})`),
  );
  if (problems.length > 0) process.exitCode = 1;
}
