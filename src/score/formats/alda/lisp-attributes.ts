// The functions that set attributes. Each also has a global form, whose name ends in `!`.
import type { Change } from './actions.js';
import type { Arguments } from './lisp-arguments.js';
import { takeKey } from './lisp-pitches.js';

type Reader = (args: Arguments) => Change;

/** From the softest. */
const DYNAMICS = 'pppppp ppppp pppp ppp pp p mp mf f ff fff ffff fffff ffffff'.split(' ');

/** The marks are evenly spaced from velocity 1 to 127. */
export const volumeOf = (mark: string): number =>
  (1 + (126 * DYNAMICS.indexOf(mark)) / (DYNAMICS.length - 1)) / 127;

const share = (args: Arguments) => args.number(0, 100) / 100;

function readOctave(args: Arguments): Change {
  const what = "a whole number, 'up or 'down";
  if (!args.has('symbol')) return { kind: 'octave', value: args.integer(what) };
  const { name } = args.take('symbol', what);
  if (name !== 'up' && name !== 'down') throw args.wants(what);
  return { kind: name === 'up' ? 'octaveUp' : 'octaveDown' };
}

function usable(value: number, args: Arguments): number {
  if (value === 0 || !Number.isFinite(value)) throw args.wants('numbers that are less extreme');
  return value;
}

function readTempo(args: Arguments): Change {
  const beat = args.left > 1 ? args.beats() : 1;
  return { kind: 'tempo', value: usable(beat * args.number(1), args) };
}

function readModulation(args: Arguments): Change {
  const [before, after] = [args.beats(), args.beats()];
  return { kind: 'modulation', value: usable(after / before, args) };
}

/** Each under all its names. */
const READERS: Record<string, Reader> = {
  octave: readOctave,
  tempo: readTempo,
  'metric-modulation': readModulation,
  'quantization quantize quant': (args) => ({ kind: 'quantization', value: args.number(0) / 100 }),
  'volume vol': (args) => ({ kind: 'volume', value: share(args) }),
  'track-volume track-vol': (args) => ({ kind: 'trackVolume', value: share(args) }),
  'panning pan': (args) => ({ kind: 'panning', value: share(args) }),
  'set-duration': (args) => ({ kind: 'duration', value: [{ beats: args.number(1) }] }),
  'set-duration-ms': (args) => ({ kind: 'duration', value: [{ ms: args.number(1) }] }),
  'set-note-length': (args) => ({ kind: 'duration', value: args.noteValues() }),
  'key-signature key-sig': (args) => ({ kind: 'key', value: takeKey(args) }),
  'transposition transpose': (args) => ({ kind: 'transposition', value: args.integer() }),
  'reference-pitch tuning-constant': (args) => ({ kind: 'referencePitch', value: args.number(1) }),
  'midi-channel': (args) => ({
    kind: 'channel',
    value: args.integer('a whole number from 0 to 15', 0, 15),
  }),
};

export const ATTRIBUTES: ReadonlyMap<string, Reader> = new Map<string, Reader>([
  ...Object.entries(READERS).flatMap(([names, read]) =>
    names.split(' ').map((name) => [name, read] as const),
  ),
  ...DYNAMICS.map((mark): [string, Reader] => [
    mark,
    () => ({ kind: 'dynamic', value: volumeOf(mark) }),
  ]),
]);
