import type { Writable } from 'node:stream';
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { GroovelogError } from '../errors.js';
import { frame } from '../events/row-schemas.js';
import { jobFields, onWarning } from '../jobs/job-schemas.js';
import type { Track } from '../mix/track.js';
import { settingsOf, synthFields, type SynthOptions } from '../score/synth/settings.js';
import type { ScoreInput } from '../score/validate.js';
import { type Frames, type Microseconds, SAMPLE_RATE } from '../time/units.js';
import { fields, flag, integer, oneOf, parse, satisfying } from '../validate.js';
import { LATENCY } from './clock.js';

/** `prerender` mixes the track down first, `hybrid` mixes it as it plays, and `manual` has none. */
export type PlayerMode = 'prerender' | 'hybrid' | 'manual';

/** `failed` lasts until the next `play`. */
export type PlayerState = 'paused' | 'playing' | 'ended' | 'failed' | 'closed';

/** What `Player.create` takes. `signal` and `onProgress` are for the wait until it is ready. */
export interface PlayerOptions extends JobOptions, SynthOptions {
  track?: Track;
  /** In place of a track. The audio worker synthesizes it as it plays. */
  score?: ScoreInput;
  /** The default is `hybrid` with a track, and `manual` without. */
  mode?: PlayerMode;
  /** The default is `device`. A stream is given 48 kHz stereo as 32-bit floats, and is never ended. */
  output?: 'device' | 'null' | Writable;
  /** The sound device: its id, its name or a part of that. The default is the system's. */
  device?: string | number;
  /** The rate to run the device at. The default is 48,000 if it takes that, and otherwise its own. */
  deviceSampleRate?: number;
  /** Whether a stream is fed in real time, and not as fast as it takes. The default is true in `manual` mode only. */
  paced?: boolean;
  /** Frames in a block, from 32 to 16,384. The default is 480. */
  bufferFrames?: Frames;
  /** Blocks that are mixed ahead, from 2 on. The default covers 60 ms, and is at least 3. */
  bufferCount?: number;
  /** The clock's `latency` to start with. */
  latency?: Microseconds;
  /** Silence before the track, during which the clock is negative. */
  leadIn?: Frames;
  /** Told of damaged audio files, and of edits that a preview cannot play. */
  onWarning?: (message: string) => void;
}

const QUEUED_FRAMES = 0.06 * SAMPLE_RATE;
const MAX_QUEUED_FRAMES = 2 * SAMPLE_RATE;

function isWritable(value: unknown): boolean {
  const stream = value as Partial<Writable> | null | undefined;
  return typeof stream?.write === 'function' && typeof stream.on === 'function';
}

const OPTIONS = fields({
  ...jobFields,
  ...synthFields,
  onWarning,
  track: v.optional(
    satisfying<Track>('a Track, as `editor.render` gives', (t) => typeof t === 'object' && !!t),
  ),
  mode: v.optional(oneOf('prerender', 'hybrid', 'manual')),
  output: v.optional(
    satisfying<'device' | 'null' | Writable>(
      "'device', 'null' or a Writable",
      (output) => output === 'device' || output === 'null' || isWritable(output),
    ),
    'device',
  ),
  device: v.optional(
    satisfying<string | number>(
      "a device's id or name",
      (device) => Number.isInteger(device) || (typeof device === 'string' && device !== ''),
    ),
  ),
  deviceSampleRate: v.optional(integer(8000, 768_000)),
  paced: v.optional(flag),
  bufferFrames: v.optional(integer(32, 16_384), 480),
  bufferCount: v.optional(integer(2, 1024)),
  latency: v.optional(LATENCY, 0),
  leadIn: v.optional(frame, 0),
});

export type Settings = ReturnType<typeof parseOptions>;

export function parseOptions(options: unknown) {
  const checked = parse(OPTIONS, options, 'Player options');
  const { track, mode = track ? 'hybrid' : 'manual', bufferFrames } = checked;
  const { bufferCount = Math.max(3, Math.ceil(QUEUED_FRAMES / bufferFrames)) } = checked;
  const refuse = (why: string) => new GroovelogError('invalid_argument', `Player options: ${why}`);
  if (mode === 'manual' && track) throw refuse('manual mode takes no track; use hybrid');
  if (mode !== 'manual' && !track) throw refuse(`track is missing, which ${mode} mode needs`);
  if (bufferCount * bufferFrames > MAX_QUEUED_FRAMES) {
    throw refuse(`bufferCount × bufferFrames must be at most ${MAX_QUEUED_FRAMES}`);
  }
  if (checked.output !== 'device' && (checked.device ?? checked.deviceSampleRate) !== undefined) {
    throw refuse("device and deviceSampleRate need output: 'device'");
  }
  return {
    ...checked,
    synth: settingsOf(checked),
    mode,
    bufferCount,
    paced: checked.paced ?? mode === 'manual',
  };
}
