import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createInterface } from 'node:readline';
import { Input, LiveJudge, MidiOutput } from 'groovelog/input';
import { firstValueFrom } from 'rxjs';
import { fifo, inputEvents } from '../../support/input.ts';
import { scratch } from '../../support/scratch.ts';
import { hostPlayer, midiDriver, midiPort } from '../fixtures.ts';
import { refused, used } from '../outcomes.ts';

async function hear(input, selection, send) {
  input.configure(selection);
  await input.run();
  await Promise.all([firstValueFrom(input.events$), send()]);
}

export const INPUT = {
  'Input, pushed': {
    prepare: () => () =>
      used(Input.open({ backend: 'pushed' }), (input) =>
        hear(input, {}, () => input.push({ type: 'key', code: 'KeyA', pressed: true })),
      ),
  },
  'Input, evdev': {
    prepare(own) {
      const path = fifo();
      const fd = fs.openSync(path, 'r+');
      own({ close: () => fs.closeSync(fd) });
      const press = () => fs.writeSync(fd, inputEvents(1, [1, 30, 1], [0, 0, 0]));
      return () =>
        used(Input.open({ backend: 'evdev' }), (input) => hear(input, { devices: [path] }, press));
    },
  },
  'Input, uiohook': {
    needs: ['xvfb', 'xdotool'],
    async prepare(own) {
      const args = '-displayfd 1 -nolisten tcp -noreset -screen 0 320x240x8'.split(' ');
      const server = spawn('Xvfb', args, { stdio: ['ignore', 'pipe', 'ignore'] });
      process.env.DISPLAY = `:${(await once(createInterface(server.stdout), 'line'))[0]}`;
      server.stdout.destroy();
      server.unref();
      const stop = () => server.kill();
      process.on('exit', stop);
      own({ close: stop });
      const press = () => once(spawn('xdotool', ['key', 'a'], { stdio: 'ignore' }), 'close');
      return () => used(Input.open({ backend: 'uiohook' }), (input) => hear(input, {}, press));
    },
  },
  'Input, terminal': {
    needs: ['script'],
    needsTerminal: true,
    prepare() {
      // Node opens the terminal for this at its first use, and keeps it.
      process.stdin.pause();
      // Whoever holds the terminal types a key whenever it is asked to.
      const press = () => fs.writeSync(1, 'type a key');
      return () => used(Input.open({ backend: 'terminal' }), (input) => hear(input, {}, press));
    },
  },
  'Input, MIDI': {
    prepare: () => () => {
      const path = midiPort();
      return used(Input.open({ backend: 'pushed', midiDriver }), (input) =>
        hear(input, { midiPorts: ['Pad'] }, () => fs.appendFileSync(path, '903c40\n')),
      );
    },
  },
  'Input, refused': {
    prepare: () => () => {
      midiPort();
      return used(Input.open({ backend: 'evdev' }), async (input) => {
        input.configure({ devices: [scratch('missing')] });
        await refused(input.run());
        await refused(MidiOutput.open({ virtual: 'Busy' }, { midiDriver }));
      });
    },
  },
  MidiOutput: {
    prepare: () => () => {
      midiPort();
      return used(MidiOutput.open('Pad', { midiDriver }), (output) => {
        output.noteOn(0, 60, 90);
        return output.finished();
      });
    },
  },
  LiveJudge: {
    async prepare(own) {
      const player = await hostPlayer();
      const input = own(await Input.open({ backend: 'pushed' }));
      await input.run();
      const options = {
        notes: [{ rail: 0, time: 1e9 }],
        rails: [{ rail: 0, key: 'KeyA' }],
        rule: { hitWindow: 50_000, missWindow: 80_000 },
      };
      return () =>
        used(new LiveJudge({ player, input, ...options }), async (judge) => {
          await player.play();
          for (const pressed of [true, false]) input.push({ type: 'key', code: 'KeyA', pressed });
          await player.pause();
          judge.result();
        });
    },
  },
};
