// Declares the commands. Each one's code is loaded only when it runs, so `--help` starts quickly.
import { Command, Option } from 'commander';
import { SCORE_FORMATS } from '../score/formats/names.js';
import { declarer } from './declare.js';
import { declareLibrary } from './library-commands.js';
import { declarePictures } from './picture-options.js';
import { integer, type Load, number, time } from './parsers.js';
import { declareRepl } from './repl-command.js';
import {
  beatsOption,
  declareScores,
  ENCODING,
  pairingOption,
  tuneOption,
  withCodeFlags,
  withSynthFlags,
} from './score-commands.js';
import { version } from './version.js';

const TIMELINES = 'mix, notes, kv or music:<title>';
const LIBRARY = 'a library whose music the project may load';

export function makeProgram(): Command {
  const program = new Command('groovelog')
    .description('Edit, undo, render and draw music on an event log.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error/, 'groovelog')) });

  const command = declarer(program);
  const reading = (usage: string, description: string, load: Load) =>
    command(usage, description, load).option('-t, --timeline <name>', TIMELINES, 'mix');
  const editing = (usage: string, description: string, load: Load) =>
    command(usage, description, load).option('--author <author>', 'as "Name <email>"');
  const editingOne = (usage: string, description: string, load: Load) =>
    editing(usage, description, load).option('-t, --timeline <name>', TIMELINES, 'mix');

  command(
    'demo [audio...]',
    'mix songs into a beat-matched set, and draw it',
    () => import('./commands/demo.js'),
  ).option('-o, --output <dir>', 'where to put everything', 'groovelog-demo');

  declarePictures(command);

  command('beats <audio>', 'find the tempo and the beats', () => import('./commands/beats.js'))
    .option('--min-bpm <n>', 'the slowest tempo to consider (default: 60)', number)
    .option('--max-bpm <n>', 'the fastest (default: 200)', number);

  command('init <project>', 'create a project', () => import('./commands/init.js'));

  editingOne('add <project> [rows...]', 'add rows, or a music', () => import('./commands/add.js'))
    .option('-m, --message <text>', "the commit's message")
    .option('--encoding <name>', ENCODING)
    .option('--music <audio>', 'add this audio file or score as a music')
    .option('--bpm <n>', "the music's tempo (default: detected, with its first beat)", number)
    .option('--title <text>', "the music's title (default: the file's name)")
    .option('--composer <text>', "the music's composer")
    .option('--first-beat <frame>', "the music's beat 0, in 48 kHz frames", integer(0))
    .addHelpText(
      'after',
      '\nEach of the rows is JSON, a file of JSON or JSON Lines, or - for standard input.',
    );

  reading('rows <project>', "print a timeline's rows", () => import('./commands/rows.js'))
    .option('--from <beat>', 'the first beat to include', number)
    .option('--to <beat>', 'the first beat to leave out', number);

  reading('log <project>', "draw a timeline's history", () => import('./commands/log.js'))
    .option('-n, --limit <n>', 'print only the newest commits', integer(0))
    .addOption(
      new Option('--format <format>', "pdje is PDJE's JSON graph")
        .choices(['graph', 'pdje'])
        .default('graph'),
    );

  reading(
    'diff <project> <from> [to]',
    'print what differs between a commit and another, or the head',
    () => import('./commands/diff.js'),
  );

  editing('undo <project>', 'take back the latest edit', () => import('./commands/undo.js')).option(
    '-t, --timeline <name>',
    `only in ${TIMELINES}`,
  );

  editing(
    'redo <project>',
    'restore the edit that was undone last',
    () => import('./commands/redo.js'),
  ).option('-t, --timeline <name>', `only in ${TIMELINES}`);

  editingOne(
    'go <project> <commit>',
    'move the head to a commit or tag',
    () => import('./commands/go.js'),
  );

  editingOne(
    'tag <project> [name] [commit]',
    'name a commit, or list the tags',
    () => import('./commands/tag.js'),
  ).option('-d, --delete', 'remove the tag');

  editingOne(
    'merge <project> <commit>',
    "bring in another line's changes",
    () => import('./commands/merge.js'),
  )
    .addOption(new Option('--prefer <side>', 'who wins conflicts').choices(['ours', 'theirs']))
    .option('-m, --message <text>', "the commit's message");

  command(
    'replay <project>',
    'print the events as JSON Lines',
    () => import('./commands/replay.js'),
  )
    .option('--from <sequence>', 'the first event', integer(0))
    .option('--to <sequence>', 'the last event', integer(0))
    .option('-f, --follow', 'go on with new events as they are written');

  editing(
    'import <project> <source>',
    'read a score (MIDI, MusicXML, ABC, Alda), a chart (.osu, .sm, .ssc, .mid), a file of events (- for standard input) or a PDJE folder',
    () => import('./commands/import.js'),
  )
    .option('--encoding <name>', ENCODING)
    .option('--difficulty <name>', "which of the file's charts (default: the hardest)")
    .option('--audio <file>', "the chart's song (default: found in its folder)")
    .addOption(
      new Option(
        '--as <kind>',
        "what a MIDI file is (default: a chart if it is a guitar game's)",
      ).choices(['score', 'chart']),
    )
    .option('-m, --message <text>', "a score's commit message")
    .addOption(tuneOption())
    .addOption(pairingOption());

  command(
    'export <project>',
    'write a git repository, PDJE files or a score',
    () => import('./commands/export.js'),
  )
    .addOption(
      new Option('--to <format>', 'what to write')
        .choices(['git', 'pdje', ...SCORE_FORMATS])
        .makeOptionMandatory(),
    )
    .requiredOption('-o, --output <path>', 'where to write it');

  command('verify <project>', 'check every event of the log', () => import('./commands/verify.js'));

  command(
    'recover <project>',
    'copy what is intact to a new project',
    () => import('./commands/recover.js'),
  ).requiredOption('-o, --output <dir>', 'the new project');

  command('lint <project>', "list a project's problems", () => import('./commands/lint.js')).option(
    '--library <file>',
    LIBRARY,
  );

  withSynthFlags(
    command(
      'render <project>',
      "mix a project, or a library's track, down to WAV",
      () => import('./commands/render.js'),
    ),
  )
    .option('--track <title>', 'render this track, of the library given in place of a project')
    .option('--library <file>', LIBRARY)
    .requiredOption('-o, --output <wav>', 'the file to write')
    .option('--from <beat>', 'leave out the mix before this', number)
    .option('--to <beat>', 'leave out the mix from this on', number)
    .option('--workers <n>', 'threads (default: one for each core)', integer(0))
    .addOption(
      new Option('--bits <n>', '32 is floating point').choices(['16', '24', '32']).default('16'),
    );

  withCodeFlags(
    withSynthFlags(
      command(
        'play [source]',
        "play a project, a library's track, an audio file, a score or live code",
        () => import('./commands/play.js'),
      ),
    ),
  )
    .addOption(beatsOption())
    .addOption(
      new Option('--output <output>', 'null plays in real time, unheard')
        .choices(['device', 'null'])
        .default('device'),
    )
    .option('--device <name>', "a sound device's id, or a part of its name")
    .option('--list-devices', 'print the sound devices')
    .option('--start <time>', 'where to begin, such as 1:30', time, 0)
    .option('--loop', 'go back to there at the end')
    .option('--prerender', 'mix the whole of it down first')
    .option('--buffer <frames>', 'frames in a block (default: 480)', integer(32, 16_384))
    .option('--track <title>', 'play this track, of the library given as the source')
    .option('--library <file>', LIBRARY);

  editing(
    'view <project>',
    "see and hear a project's history in the browser",
    () => import('./commands/view.js'),
  )
    .option('--port <n>', 'the port on loopback; 0 picks a free one', integer(0, 65_535), 0)
    .option('--read-only', 'let the page change nothing')
    .option('--library <file>', LIBRARY);

  declareRepl(program);
  declareScores(program);
  declareLibrary(program);

  command('doctor', 'check this installation', () => import('./commands/doctor.js'));

  return program;
}
