import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const SONGS = '/usr/share/games/fretsonfire/data/songs/sectoid';

export const SOUND_FONT = '/usr/share/sounds/sf2/TimGM6mb.sf2';
export const DEBIAN_PYTHON = '/usr/bin/python3';
export const OPENMSX = '/usr/share/games/openttd/baseset/openmsx';
/** Scores with other programs' results. They are not this project's to ship, so they lie beside it. */
export const CORPUS = fileURLToPath(new URL('../../../shared/corpus', import.meta.url));

const NAUDIODON = new URL(
  '../../node_modules/naudiodon/build/Release/naudiodon.node',
  import.meta.url,
);

export const runs = (command, ...args) => spawnSync(command, args).status === 0;

const NEEDS = {
  ffmpeg: { why: 'ffmpeg is not installed', met: () => runs('ffmpeg', '-version') },
  flac: { why: 'flac is not installed', met: () => runs('flac', '--version') },
  redis: { why: 'redis-server is not installed', met: () => runs('redis-server', '--version') },
  git: { why: 'git is not installed', met: () => runs('git', '--version') },
  prlimit: {
    why: 'prlimit (util-linux) is not installed',
    met: () => runs('prlimit', '--version'),
  },
  script: { why: 'script (bsdutils) is not installed', met: () => runs('script', '--version') },
  songs: { why: 'fretsonfire-songs-sectoid is not installed', met: () => existsSync(SONGS) },
  openmsx: { why: 'openttd-openmsx is not installed', met: () => existsSync(OPENMSX) },
  soundFont: { why: 'timgm6mb-soundfont is not installed', met: () => existsSync(SOUND_FONT) },
  fluidsynth: { why: 'fluidsynth is not installed', met: () => runs('fluidsynth', '--version') },
  numpy: {
    why: 'python3-numpy is not installed',
    met: () => runs(DEBIAN_PYTHON, '-c', 'import numpy'),
  },
  corpus: { why: 'the score corpus is not beside the checkout', met: () => existsSync(CORPUS) },
  liblo: {
    why: 'liblo-tools is not installed',
    met: () => ['oscsend', 'oscdump'].every((tool) => !spawnSync(tool, ['-h']).error),
  },
  abc2midi: { why: 'abcmidi is not installed', met: () => runs('abc2midi', '-ver') },
  xmllint: { why: 'libxml2-utils is not installed', met: () => runs('xmllint', '--version') },
  naudiodon: {
    why: 'naudiodon is not built, or this is not Linux',
    met: () =>
      process.platform === 'linux' &&
      runs(process.execPath, '-e', `require(${JSON.stringify(fileURLToPath(NAUDIODON))})`),
  },
  pulseaudio: {
    why: 'pulseaudio, pulseaudio-utils and libasound2-plugins are not installed',
    met: () =>
      runs('pulseaudio', '--version') &&
      runs('parec', '--version') &&
      runs('dpkg', '-s', 'libasound2-plugins'),
  },
  chromium: { why: 'chromium is not installed', met: () => runs('chromium', '--version') },
  linux: { why: 'this is not Linux', met: () => process.platform === 'linux' },
  compiler: { why: 'g++ is not installed', met: () => runs('g++', '--version') },
  xvfb: { why: 'Xvfb is not installed', met: () => runs('Xvfb', '-help') },
  xdotool: { why: 'xdotool is not installed', met: () => runs('xdotool', '--version') },
  native: {
    why: 'the native kernels are not built',
    met: () => existsSync(new URL('../../native/build/Release/groovelog.node', import.meta.url)),
  },
};

const answers = new Map();

/** Asks once, since asking may start a program. */
function isMet(need) {
  if (!answers.has(need)) answers.set(need, need.met());
  return answers.get(need);
}

/** Gives `test` where every need is met, and otherwise a stand-in that reports the skip. */
export function needing(test, ...needs) {
  const unmet = needs.map((name) => NEEDS[name]).find((need) => !isMet(need));
  return unmet ? (name) => console.log(`SKIP ${name}: ${unmet.why}`) : test;
}
