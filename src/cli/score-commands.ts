// Declares the commands for score files, and the flags that others share with them.
import { type Command, Option } from 'commander';
import { SCORE_FORMATS } from '../score/formats/names.js';
import { declarer } from './declare.js';
import { integer, number, positive, repeated } from './parsers.js';

export const ENCODING = 'of files with no byte-order mark, such as shift_jis';

export const tuneOption = () =>
  new Option('--tune <x>', "an ABC book's tune, by its X: number").argParser(integer(0));

export const pairingOption = () =>
  new Option(
    '--pairing <rule>',
    'which of overlapping MIDI notes a note-off ends (default: first)',
  ).choices(['first', 'last', 'all']);

export const withSynthFlags = (command: Command): Command =>
  command
    .option(
      '--sound-font <file>',
      "sf2, sf3 or builtin; may be repeated (default: the system's)",
      repeated,
    )
    .option('--tuning <scl>', 'a Scala file for the synth')
    .option('--gain <dB>', "the synth's level", number);

export const withCodeFlags = (command: Command): Command =>
  command
    .option('--seed <n>', "decides live code's random numbers (default: 1)", integer(0))
    .option('--time-limit <seconds>', 'how long live code may run (default: 10)', positive)
    .option('--language-module <file>', 'a module that adds a language; may be repeated', repeated);

export const beatsOption = () =>
  new Option('--beats <n>', 'the length of a loop, such as a Bog file (default: 16)').argParser(
    integer(1),
  );

export function declareScores(program: Command): void {
  const command = declarer(program);

  withCodeFlags(
    withSynthFlags(
      command(
        'convert <input> <output>',
        'write a score or live code in another format, as WAV or as a picture; - is standard input or output',
        () => import('./commands/convert.js'),
      ),
    ),
  )
    .option(
      '--from <format>',
      `${SCORE_FORMATS.join(', ')}, or a live language (default: by the input)`,
    )
    .addOption(beatsOption())
    .option('--quantize <n>', 'round times to this many steps in a quarter note', integer(1))
    .addOption(
      new Option('--to <format>', "default: by the output's extension").choices(SCORE_FORMATS),
    )
    .addOption(
      new Option('--picture <kind>', 'what an SVG or a PNG shows')
        .choices(['roll', 'notation'])
        .default('roll'),
    )
    .addOption(
      new Option('--representation <kind>', 'what an .npy file holds')
        .choices(['note', 'pitch', 'event', 'piano-roll'])
        .default('note'),
    )
    .addOption(
      new Option('--bits <n>', "a WAV file's; 32 is floating point")
        .choices(['16', '24', '32'])
        .default('16'),
    )
    .option('--encoding <name>', ENCODING)
    .addOption(tuneOption())
    .addOption(pairingOption());

  command('check <midi>', "list a MIDI file's problems", () => import('./commands/check.js'));

  command(
    'analyze <scores...>',
    'print the statistics, metrics, key and chords of files or folders',
    () => import('./commands/analyze.js'),
  )
    .option('--encoding <name>', ENCODING)
    .option('--no-chords', 'leave the key and the chords out');

  command(
    'presets [soundfont]',
    "list a SoundFont's presets, or those that play by default",
    () => import('./commands/presets.js'),
  );
}
