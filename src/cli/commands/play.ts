import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { clockTime } from '../../audio/picture/time-axis.js';
import type { Editor } from '../../editor/editor.js';
import { GroovelogError, quote } from '../../errors.js';
import { isScore } from '../../mix/music-pcm.js';
import type { Clock } from '../../player/clock.js';
import type { PlayerOptions } from '../../player/options.js';
import { Player } from '../../player/player.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import { type CodeFlags, scoreOfCode } from '../code.js';
import {
  counted,
  interruptible,
  interruption,
  type OutputOptions,
  report,
  warn,
  withProgress,
} from '../output.js';
import { deviceNamed } from '../parsers.js';
import { showPosition } from '../position.js';
import { type SynthFlags, synthOptionsOf } from '../synth.js';

interface PlayOptions extends OutputOptions, SynthFlags, CodeFlags {
  output: 'device' | 'null';
  device?: string;
  listDevices?: boolean;
  library?: string;
  track?: string;
  start: number;
  loop?: boolean;
  prerender?: boolean;
  buffer?: Frames;
}

type Run = PlayOptions & { signal: AbortSignal };

/** A project, a library's track and an audio file play through different objects. */
interface Playing {
  player: Player;
  source: { clock: Clock; frames: Frames; ended(): Promise<void> };
  seek: (frame: Frames) => Promise<void>;
}

export async function run(path: string | undefined, options: PlayOptions, command: Command) {
  if (options.listDevices) return listDevices(options);
  if (path === undefined) command.error('error: give a project, an audio file or a score to play');
  // One signal spans loading and playing, so that a Ctrl-C between them is not lost.
  await interruptible((signal) => playSource(path, { ...options, signal }));
}

async function playSource(path: string, options: Run): Promise<void> {
  const { output, device, buffer: bufferFrames } = options;
  const settings = {
    output,
    device: deviceNamed(device),
    bufferFrames,
    onWarning: warn,
    ...(await synthOptionsOf(options)),
  };
  const mode = options.prerender ? 'prerender' : 'hybrid';
  const ofTrack = (player: Player) => ({ player, source: player, seek: player.seek.bind(player) });
  if (options.track !== undefined) {
    const { withEngine } = await import('../library.js');
    return withEngine(path, { readOnly: true }, async (engine) => {
      const player = await withProgress('Loading', (job) =>
        engine.createPlayer({ ...settings, ...job, mode, track: options.track }),
      );
      await play(ofTrack(player), options);
    });
  }
  if ((await stat(path).catch(() => undefined))?.isDirectory()) {
    const { reading } = await import('../project.js');
    const preview = async (editor: Editor) => {
      const player = await withProgress('Loading', (job) =>
        editor.preview({ ...settings, ...job, mode }),
      );
      await play(ofTrack(player), options);
    };
    return reading(path, preview, options.library);
  }
  const played = await scoreOfCode(path, options, { signal: options.signal, onWarning: warn });
  if (!played && !(await isScore(path))) return playFile(path, settings, options);
  const score =
    played ?? (await (await import('../../score/files.js')).readScore(path, { onWarning: warn }));
  const player = await withProgress('Loading', (job) =>
    Player.create({ ...settings, ...job, mode, score }),
  );
  await play(ofTrack(player), options).finally(() => player.close());
}

async function playFile(path: string, settings: PlayerOptions, options: Run) {
  const player = await Player.create(settings);
  try {
    const deck = await withProgress('Loading', (job) => player.load(path, job));
    const seek = async (frame: Frames) => {
      await Promise.all([deck.cue(frame), deck.play()]);
    };
    await play({ player, source: deck, seek }, options);
  } finally {
    await player.close();
  }
}

async function play({ player, source, seek }: Playing, options: Run): Promise<void> {
  const start = Math.round(options.start * SAMPLE_RATE);
  if (start > source.frames) {
    const length = clockTime(source.frames / SAMPLE_RATE);
    throw new GroovelogError('out_of_range', `--start is past the end, at ${length}`);
  }
  const playThrough = async () => {
    await seek(start);
    if (options.loop && source === player) await player.setLoop({ start, end: source.frames });
    await player.play();
    await source.ended();
    while (options.loop && player.state === 'playing') await seek(start).then(() => source.ended());
  };
  await showPosition(source, () => Promise.race([playThrough(), interruption(options.signal)]));
  const { underruns } = player.stats();
  const played = { frames: source.clock.frames - start, underruns };
  report(options, played, () => [
    `Played ${clockTime(played.frames / SAMPLE_RATE)}, with ${counted(underruns, 'underrun')}`,
  ]);
}

async function listDevices(options: OutputOptions): Promise<void> {
  const devices = await Player.devices();
  report(options, devices, () =>
    devices.length === 0
      ? ['There is no sound device']
      : devices.map(
          ({ id, name, hostApi, sampleRate, isDefault }) =>
            `${id}  ${quote(name)}  ${hostApi}, ${sampleRate} Hz${isDefault ? ', the default' : ''}`,
        ),
  );
}
