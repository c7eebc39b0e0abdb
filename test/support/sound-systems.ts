// Sound systems that need no hardware. Each gives the environment in which ALSA's default device is that.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { until } from './until.ts';
import { floatsOf } from './playing.ts';
import { scratch } from './scratch.ts';

export function alsaWith(configuration) {
  const path = scratch('alsa.conf');
  writeFileSync(path, configuration);
  return { ALSA_CONFIG_PATH: path };
}

/** A device that writes to a file, as fast as it is given frames. */
export function alsaFile() {
  const path = scratch('out.raw');
  const env = alsaWith(
    `pcm.!default { type file slave.pcm { type null } file "${path}" format "raw" }`,
  );
  return { env, read: () => floatsOf(readFileSync(path)) };
}

/** A private PulseAudio server, whose null sink takes frames in real time. */
export async function startPulse() {
  const home = scratch('pulse');
  mkdirSync(home);
  const server = `unix:${home}/socket`;
  const own = { HOME: home, XDG_RUNTIME_DIR: home, XDG_CONFIG_HOME: home, PULSE_SERVER: server };
  const options = { env: { ...process.env, ...own, DBUS_SESSION_BUS_ADDRESS: 'disabled:' } };
  // As on a desktop, the server runs ahead of other work. Without the right to, `nice` only warns.
  const daemon = spawn(
    'nice',
    [
      ...'-n -15 pulseaudio -n --exit-idle-time=30 --use-pid-file=no --disable-shm'.split(' '),
      '--load=module-null-sink sink_name=sink format=float32le rate=48000 channels=2 norewinds=1',
      `--load=module-native-protocol-unix socket=${home}/socket auth-anonymous=1`,
    ],
    { ...options, stdio: 'ignore' },
  );
  const ended = once(daemon, 'exit');
  await until(() => existsSync(`${home}/socket`));
  return {
    daemon,
    env: { ...own, ...alsaWith(`pcm.!default { type pulse server "${server}" }`) },
    record: () =>
      spawn(
        'nice',
        [
          '-n',
          '-15',
          'parec',
          '-d',
          'sink.monitor',
          '--format=float32le',
          '--rate=48000',
          '--latency-msec=5',
        ],
        { ...options, stdio: ['ignore', 'pipe', 'ignore'] },
      ),
    stop: () => (daemon.kill('SIGKILL'), ended),
  };
}
