// Results go to standard output; warnings, errors and progress to standard error.
import type { JobOptions } from '../actors/job-pool.js';
import type { PdjeReport } from '../editor/pdje/layout.js';
import { printable } from '../errors.js';

export interface OutputOptions {
  json?: boolean;
}

/** Prints `value` as JSON if that was asked for, and otherwise the lines. */
export function report(
  options: OutputOptions,
  value: unknown,
  lines: () => Iterable<string>,
): void {
  const all = options.json ? [JSON.stringify(value)] : Array.from(lines(), printable);
  process.stdout.write(all.map((line) => `${line}\n`).join(''));
}

export function warn(message: string): void {
  process.stderr.write(`groovelog: ${printable(message)}\n`);
}

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function describeLevels({ peak, clippedSamples }: { peak: number; clippedSamples: number }) {
  const level = peak === 0 ? 'silent' : `peak ${(20 * Math.log10(peak)).toFixed(1)} dBFS`;
  return clippedSamples === 0 ? level : `${level}, ${counted(clippedSamples, 'sample')} clipped`;
}

export function describeExchange({ mix, notes, kv, music }: PdjeReport): string {
  return `${counted(mix, 'mix row')}, ${counted(notes, 'note')}, ${counted(kv, 'key')} and ${counted(music, 'music')}`;
}

export class Interrupted extends Error {}

/** Runs long work under a bar on a terminal. Ctrl-C cancels it cleanly; a second one kills. */
export async function withProgress<T>(
  label: string,
  work: (job: JobOptions) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const interrupt = () => controller.abort(new Interrupted());
  const bar = process.stderr.isTTY ? await startBar(label) : undefined;
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    return await work({
      signal: controller.signal,
      onProgress: ({ done, total }) => bar?.update(done / total),
    });
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    bar?.stop();
  }
}

async function startBar(label: string) {
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const format = `${label} {bar} {percentage}%`;
  const bar = new SingleBar(
    { format, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(1, 0);
  return bar;
}
