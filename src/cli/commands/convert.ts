import { extname } from 'node:path';
import type { Command } from 'commander';
import { GroovelogError, quote } from '../../errors.js';
import { isSameFile } from '../../files/identity.js';
import { formatScore } from '../../score/encode.js';
import { formatFor, readScore, writeScore } from '../../score/files.js';
import { RENDERINGS, SCORE_FORMATS, type ScoreFormat } from '../../score/formats/names.js';
import { changeResolution } from '../../score/operations/time.js';
import type { ParseScoreOptions } from '../../score/options.js';
import { type CodeFlags, scoreOfCode } from '../code.js';
import { type OutputOptions, warn } from '../output.js';
import type { RenderingFlags } from '../renderings.js';
import { reportScore } from '../score.js';

interface ConvertOptions
  extends OutputOptions, CodeFlags, RenderingFlags, Omit<ParseScoreOptions, 'onWarning'> {
  from?: string;
  to?: ScoreFormat;
  quantize?: number;
}

export async function run(
  input: string,
  output: string,
  options: ConvertOptions,
  command: Command,
): Promise<void> {
  const { from, to, encoding, pairing, tune, quantize } = options;
  const rendering = RENDERINGS.find(
    (each) => to === undefined && extname(output).toLowerCase() === `.${each}`,
  );
  const format = rendering ? undefined : formatFor(output, to);
  if (await isSameFile(input, output))
    throw new GroovelogError('invalid_argument', `cannot write ${quote(output)}: it is the input`);
  const warnings: string[] = [];
  const onWarning = (message: string) => {
    warnings.push(message);
    warn(message);
  };
  const played = await scoreOfCode(input, options, { onWarning });
  const given = SCORE_FORMATS.find((each) => each === from);
  if (!played && given !== from)
    command.error(`error: --from ${quote(from!)} is neither a score format nor a language`);
  const read =
    played ?? (await readScore(input, { format: given, encoding, pairing, tune, onWarning }));
  const score = quantize === undefined ? read : changeResolution(read, quantize);
  if (format === undefined) {
    const files = await (
      await import('../renderings.js')
    ).render(score, output, rendering!, options, onWarning);
    return reportScore(options, score, { output: files[0]!, files, format: rendering!, warnings });
  }
  if (output === '-') return void process.stdout.write(formatScore(score, format, { onWarning }));
  await writeScore(score, output, { format, onWarning });
  reportScore(options, score, { output, format, warnings });
}
