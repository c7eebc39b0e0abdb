// Keeps the manual's code away from real devices, and closes what it leaves open.
import { Editor, Engine, Player } from 'groovelog';
import { Input, MidiOutput } from 'groovelog/input';
import { LiveSession, NreplClient } from 'groovelog/live';
import { ROOT } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const midiDriver = `${ROOT}test/support/fake-midi.cjs`;
process.env.FAKE_MIDI = scratch();
process.env.GROOVELOG_SOUNDFONT = 'builtin';

const opened = [];

function wrap(owner, name, argumentsFor = (...args) => args) {
  const original = owner[name].bind(owner);
  owner[name] = async (...args) => {
    const resource = await original(...argumentsFor(...args));
    opened.push(resource);
    return resource;
  };
}

wrap(Editor, 'open');
wrap(Engine, 'open');
wrap(NreplClient, 'connect');
wrap(Player, 'create', (options) => [{ ...options, output: 'null' }]);
wrap(LiveSession, 'open', (options) => [{ ...options, output: 'null', midiDriver }]);
wrap(Input, 'open', (options) => [{ ...options, backend: 'pushed', midiDriver }]);
wrap(MidiOutput, 'open', (port) => [port, { midiDriver }]);

const ports = MidiOutput.ports.bind(MidiOutput);
MidiOutput.ports = () => ports({ midiDriver });

export async function closeAll() {
  while (opened.length > 0) await opened.pop().close();
}
