// Results go to standard output; warnings, errors and progress to standard error.
import { once } from 'node:events';
import { clearLine, cursorTo } from 'node:readline';
import type { JobOptions } from '../actors/job-pool.js';
import type { PdjeReport } from '../editor/pdje/layout.js';
import { counted, printable } from '../errors.js';

export { counted };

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
  print(all.map((line) => `${line}\n`).join(''));
}

let hasBar = false;

/** Text takes the progress bar's line, and the bar is drawn again below it. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  if (hasBar && stream.isTTY) {
    cursorTo(process.stderr, 0);
    clearLine(process.stderr, 0);
  }
  stream.write(text);
}

/** For what live code prints, which must not drive the terminal. Its last line is ended. */
export function printText(text: string, stream?: NodeJS.WriteStream): void {
  if (text !== '') print(text.replace(/[^\n\t]+/g, printable).replace(/\n?$/, '\n'), stream);
}

export function warn(message: string): void {
  print(`groovelog: ${printable(message)}\n`, process.stderr);
}

/** The lines after the first show a place in a file. */
export function complain(message: string): void {
  const [first, ...excerpt] = message.split('\n');
  warn(first!);
  for (const line of excerpt) print(`${printable(line)}\n`, process.stderr);
}

export function describeLevels({ peak, clippedSamples }: { peak: number; clippedSamples: number }) {
  const level = peak === 0 ? 'silent' : `peak ${(20 * Math.log10(peak)).toFixed(1)} dBFS`;
  return clippedSamples === 0 ? level : `${level}, ${counted(clippedSamples, 'sample')} clipped`;
}

export function describeExchange({ mix, notes, kv, music }: PdjeReport): string {
  return `${counted(mix, 'mix row')}, ${counted(notes, 'note')}, ${counted(kv, 'key')} and ${counted(music, 'music')}`;
}

export class Interrupted extends Error {}

/** Gives `work` a signal that Ctrl-C aborts. A second Ctrl-C kills. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = () => controller.abort(new Interrupted());
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

/** Rejects with the signal's reason, at once if it is aborted already. */
export async function interruption(signal: AbortSignal): Promise<never> {
  if (!signal.aborted) await once(signal, 'abort');
  throw signal.reason;
}

/**
 * Runs long work under a bar on a terminal. Ctrl-C cancels it cleanly.
 * With a `unit`, the bar also counts those and says how long is left.
 */
export async function withProgress<T>(
  label: string,
  work: (job: JobOptions) => Promise<T>,
  unit?: string,
): Promise<T> {
  const bar = process.stderr.isTTY ? await startBar(label, unit) : undefined;
  const onProgress: JobOptions['onProgress'] =
    bar && (({ done, total }) => bar.update(done / total, { done: Math.floor(done), all: total }));
  hasBar = bar !== undefined;
  try {
    return await interruptible((signal) => work({ signal, onProgress }));
  } finally {
    bar?.stop();
    hasBar = false;
  }
}

async function startBar(label: string, unit?: string) {
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const format = `${label} {bar} {percentage}%${unit ? `  {done} of {all} ${unit}, {eta_formatted} left` : ''}`;
  const bar = new SingleBar(
    { format, clearOnComplete: true, linewrap: true, forceRedraw: true, etaBuffer: 200 },
    Presets.shades_classic,
  );
  bar.start(1, 0, { done: 0, all: '?' });
  return bar;
}
