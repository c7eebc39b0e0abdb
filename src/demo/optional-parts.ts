// The doctor's trials of what an installation can do without. Each throws `unsupported` if its part is absent.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ffmpegCommand } from '../audio/decode/ffmpeg.js';
import { GroovelogError, quote } from '../errors.js';
import { errnoOf } from '../files/file-error.js';

/** Gives what it found. `folder` is empty, and its own. */
export type Trial = (folder: string) => Promise<string>;

const FFMPEG_LIMIT_MS = 10_000;

const absent = (detail: string) => new GroovelogError('unsupported', detail);
const namesOf = (things: { name: string }[]) => things.map(({ name }) => quote(name)).join(', ');

export const OPTIONAL_PARTS: Record<string, Trial> = {
  async sqlite(folder) {
    const { SqlStore } = await import('../store/sql-store.js');
    const store = await SqlStore.create({ path: join(folder, 'check.db') });
    try {
      await store.execute('CREATE VIRTUAL TABLE words USING fts5(text)');
      const { rows } = await store.query<{ version: string }>('SELECT sqlite_version() AS version');
      return `SQLite ${rows[0]!.version} made a full-text index`;
    } finally {
      await store.close();
    }
  },
  async sound() {
    const [{ Player }, { WITHOUT_A_DEVICE }] = await Promise.all([
      import('../player/player.js'),
      import('../player/device/protocol.js'),
    ]);
    const devices = await Player.devices();
    if (devices.length === 0) throw absent(`there is no sound device; ${WITHOUT_A_DEVICE}`);
    return `it can play on ${namesOf(devices)}`;
  },
  async midi() {
    const { Input, MidiOutput } = await import('../input.js');
    const input = await Input.open({ backend: 'pushed' });
    try {
      const [sources, sinks] = [input.midiPorts(), MidiOutput.ports()];
      if (sources.length + sinks.length === 0) throw absent('there is no MIDI port');
      return `in: ${namesOf(sources) || 'none'}; out: ${namesOf(sinks) || 'none'}`;
    } finally {
      await input.close();
    }
  },
  async input() {
    const { chooseBackend } = await import('../input/backends/choose.js');
    const backend = chooseBackend('auto');
    if (backend !== 'pushed') return `keys are read through the ${backend} backend`;
    throw absent(
      'no keyboard can be read: that takes access to /dev/input, a desktop with uiohook-napi, or a terminal',
    );
  },
  async soundfont() {
    const { BUILTIN, settingsOf } = await import('../score/synth/settings.js');
    const { source } = settingsOf({}).fonts[0]!;
    if (source === BUILTIN) {
      throw absent(
        'scores play on the built-in voices; install a General MIDI SoundFont, or set GROOVELOG_SOUNDFONT',
      );
    }
    const { listPresets } = await import('../score/synth/synth.js');
    return `${quote(String(source))} has ${(await listPresets(source)).length} presets`;
  },
  async ffmpeg() {
    const command = ffmpegCommand();
    const limit = { timeout: FFMPEG_LIMIT_MS, killSignal: 'SIGKILL', windowsHide: true } as const;
    try {
      const { stdout } = await promisify(execFile)(command, ['-version'], limit);
      return stdout.split(/ Copyright|\n/, 1)[0]!;
    } catch (error) {
      if (errnoOf(error) !== 'ENOENT') throw error;
      throw absent(`${quote(command)} was not found; AAC, M4A and other rarer formats need it`);
    }
  },
};
