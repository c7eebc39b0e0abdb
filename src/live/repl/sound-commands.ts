// The commands that play, and choose where to.
import { homedir } from 'node:os';
import { GroovelogError, quote } from '../../errors.js';
import { nameOfFile, readText } from '../../files/text.js';
import { describePreset } from '../../score/synth/font.js';
import { languageOfPath } from '../registry.js';
import { readScoreOrCode } from '../render.js';
import { listOf, portNamed, VIRTUAL_PORT } from '../routing.js';
import { type Command, type Desk, numberIn } from './command.js';

/** As a shell would take it, but spaces need no quotes. Standard input is the REPL's own. */
export function pathIn(argument: string): string {
  const path = argument.replace(/^(["'])(.*)\1$/, '$2').replace(/^~(?=\/)/, () => homedir());
  if (path === '-') throw new GroovelogError('invalid_argument', 'give a file, not -');
  return path;
}

const tellOutput = (desk: Desk) => {
  const { midiPort } = desk.session;
  desk.say(`Playing to ${midiPort === undefined ? 'the synth' : quote(midiPort)}`);
};

export const SOUND_COMMANDS: Command[] = [
  {
    names: ['stop', 's'],
    meaning: 'end all notes and loops',
    run: ({ session }) => session.stop(),
  },
  {
    names: ['panic', 'p'],
    meaning: 'silence every channel at once',
    run: ({ session }) => session.panic(),
  },
  {
    names: ['play'],
    takes: '[FILE]',
    meaning: 'play a file of code or a score, or replay the performance',
    completes: 'file',
    async run(desk, argument) {
      if (argument === '') return desk.session.play();
      const options = { signal: desk.signal, onWarning: (text: string) => desk.warn(text) };
      return desk.session.play(await readScoreOrCode(pathIn(argument), options));
    },
  },
  {
    names: ['load'],
    takes: 'FILE',
    meaning: 'evaluate a file in this session',
    completes: 'file',
    async run(desk, argument) {
      const path = pathIn(argument);
      const code = await readText(path, { onWarning: (text) => desk.warn(text) });
      await desk.evaluate(code, { language: languageOfPath(path)?.name, source: nameOfFile(path) });
    },
  },
  {
    names: ['tempo'],
    takes: '[BPM]',
    meaning: 'show or set the tempo',
    async run(desk, argument) {
      if (argument !== '') await desk.session.setTempo(numberIn(argument, 'the tempo'));
      desk.say(`Tempo ${desk.session.tempo}`);
    },
  },
  {
    names: ['sequential'],
    meaning: 'have each input wait for all before it to end',
    run: ({ session }) => (session.isSequential = true),
  },
  {
    names: ['concurrent'],
    meaning: 'have inputs play over each other (the default)',
    run: ({ session }) => (session.isSequential = false),
  },
  {
    names: ['list', 'l'],
    meaning: 'list the MIDI ports',
    run(desk) {
      const { outputs, inputs } = desk.session.midiPorts();
      desk.say(...listOf(outputs), ...(inputs.length > 0 ? ['Inputs:', ...listOf(inputs)] : []));
    },
  },
  {
    names: ['midi'],
    takes: '[PORT]',
    meaning: 'play to a MIDI port, by its number or a part of its name',
    run: (desk, argument) =>
      desk.session.useMidi(portNamed(argument || undefined)).then(() => tellOutput(desk)),
  },
  {
    names: ['virtual'],
    takes: '[NAME]',
    meaning: 'play to a new MIDI port, for other programs',
    run: (desk, name) =>
      desk.session.useMidi({ virtual: name || VIRTUAL_PORT }).then(() => tellOutput(desk)),
  },
  {
    names: ['synth', 'builtin'],
    meaning: 'play to the synth',
    run: (desk) => desk.session.useSynth().then(() => tellOutput(desk)),
  },
  {
    names: ['sf'],
    takes: 'FILE',
    meaning: 'play to the synth, with a SoundFont',
    completes: 'file',
    async run(desk, argument) {
      await desk.session.useSynth(pathIn(argument));
      desk.say(`Playing to the synth, with ${desk.session.presets.length} presets`);
    },
  },
  {
    names: ['presets'],
    meaning: "list the synth's presets",
    run: (desk) =>
      desk.say(...desk.session.presets.map((each) => `${describePreset(each)}  ${each.name}`)),
  },
];
