import { extname } from 'node:path';
import { GroovelogError, quote } from '../../errors.js';
import { isSameFile } from '../../files/identity.js';
import { formatScore } from '../../score/encode.js';
import { formatFor, readScore, writeScore } from '../../score/files.js';
import { RENDERINGS, type ScoreFormat } from '../../score/formats/names.js';
import { changeResolution } from '../../score/operations/time.js';
import type { ParseScoreOptions } from '../../score/options.js';
import { type OutputOptions, warn } from '../output.js';
import type { RenderingFlags } from '../renderings.js';
import { reportScore } from '../score.js';

interface ConvertOptions
  extends OutputOptions, RenderingFlags, Omit<ParseScoreOptions, 'onWarning'> {
  from?: ScoreFormat;
  to?: ScoreFormat;
  quantize?: number;
}

export async function run(input: string, output: string, options: ConvertOptions): Promise<void> {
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
  const read = await readScore(input, { format: from, encoding, pairing, tune, onWarning });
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
