// What the kinds open. Each is made once in a process, by the first kind that asks.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { Editor, Player } from 'groovelog';
import { fileOf } from '../support/audio.ts';
import { pcmOf } from '../support/playing.ts';
import { ROOT } from '../support/processes.ts';
import { tap, wavFile } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';
import { soundFont } from '../support/sound-font.ts';

export const TUNE = 'X:1\nK:C\nCDEF|';
/** Three seconds, so that one which is kept shows as a megabyte. */
export const SOUND = pcmOf(144_000, (frame) => Math.sin(frame / 20) / 4);
export const FONT = soundFont([{ name: 'Sine', program: 0 }]);
export const QUICK = { output: 'null', bufferFrames: 128, bufferCount: 2 };

/** A player on a stream does not rehearse, and so starts in half the time. */
export const sink = () => new Writable({ write: (_block, _encoding, done) => done() });

export const cached = (make, made) => () => (made ??= make());
export const music = cached(() => wavFile(144_000, (frame) => SOUND.samples[frame]));
export const junk = cached(() => fileOf('This is no file of ours. '.repeat(1000), 'junk'));

/** For the kinds that live in a player. It is never closed, and must not keep the program alive. */
export const hostPlayer = cached(() => Player.create(QUICK));

export async function newProject(beats = 6) {
  const editor = await Editor.open(scratch('project'));
  await editor.addMusic({ title: 'A', path: await music(), bpm: 120 });
  await editor.mix.addAll([
    { type: 'tempo', at: 0, bpm: 120 },
    { type: 'load', at: 0, deck: 1, title: 'A' },
    { type: 'unload', at: beats, deck: 1 },
  ]);
  await editor.notes.add(tap(1));
  const track = await editor.render();
  await editor.close();
  return { path: editor.path, track };
}
export const project = cached(newProject);

/** A port that is listened on, and one that refuses connections. Both stay this process's own. */
export async function ports(own) {
  const server = own(createServer().listen(0, '127.0.0.1'));
  await once(server, 'listening');
  const taken = server.address().port;
  const socket = connect({ port: taken, host: '127.0.0.1', localAddress: '127.0.0.1' });
  await Promise.all([once(socket, 'connect'), once(server, 'connection')]);
  own({ close: () => socket.destroy() });
  return { taken, deaf: socket.localPort };
}

export const midiDriver = `${ROOT}test/support/fake-midi.cjs`;

/** Gives that driver one empty port, "Pad", and returns its file. */
export function midiPort() {
  process.env.FAKE_MIDI = scratch();
  const path = join(process.env.FAKE_MIDI, 'Pad');
  writeFileSync(path, '');
  return path;
}
