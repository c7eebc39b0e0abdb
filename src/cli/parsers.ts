// Parsers of options' values. What they refuse is wrong usage.
import { InvalidArgumentError } from 'commander';

export type Load = () => Promise<{ run(...args: never[]): Promise<void> }>;

export function integer(min: number, max = Number.MAX_SAFE_INTEGER) {
  return (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`It must be an integer ${range}.`);
  };
}

export function number(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

export function choice(...choices: string[]) {
  return (text: string): string => {
    if (choices.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`It must be one of ${choices.join(', ')}.`);
  };
}

/** Values may be joined by commas, or the option may be given again. */
export function several<T>(parse: (text: string) => T) {
  return (text: string, earlier: T[] = []): T[] => [
    ...earlier,
    ...text.split(',').map((part) => parse(part.trim())),
  ];
}

/** Seconds, `m:ss` or `h:mm:ss`, with any decimals. */
export function time(text: string): number {
  if (!/^(\d+:([0-5]?\d:)?(?=[0-5]?\d(\.|$)))?(\d+\.?\d*|\.\d+)$/.test(text)) {
    throw new InvalidArgumentError('It must be a time such as 90.5 or 1:30.');
  }
  return text.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0);
}

/** One tempo, or the least and the greatest. */
export function tempos(text: string): number | [number, number] {
  const [, min, max] = /^(\d+(?:\.\d+)?)(?:(?:-|–|\.\.)(\d+(?:\.\d+)?))?$/.exec(text) ?? [];
  if (min !== undefined && max === undefined) return Number(min);
  if (Number(min) <= Number(max)) return [Number(min), Number(max)];
  throw new InvalidArgumentError('It must be a tempo, or a range such as 120-130.');
}

export function positive(text: string): number {
  if (number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be above 0.');
}

/** For an option that may be given again. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** A port, with or without a host before it. */
export function address(text: string): { host?: string; port: number } {
  const [, host, port] = /^(?:\[?(.+?)\]?:)?(\d+)$/.exec(text) ?? [];
  if (Number(port) >= 1 && Number(port) <= 65_535) return { host, port: Number(port) };
  throw new InvalidArgumentError('It must be an address such as 127.0.0.1:9000.');
}

/** Digits alone are a device's id. */
export const deviceNamed = (text?: string) =>
  text !== undefined && /^\d+$/.test(text) ? Number(text) : text;
