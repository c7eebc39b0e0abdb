import { type Command, Option } from 'commander';
import { address, integer } from './parsers.js';
import { withCodeFlags, withSynthFlags } from './score-commands.js';

export function declareRepl(program: Command): void {
  const port = integer(0, 65_535);
  const repl = program
    .command('repl [language]')
    .description('live-code in alda, joy, bog or scheme, with undo')
    .option('--project <dir>', 'record the session there, or resume it')
    .option('--author <author>', 'as "Name <email>"')
    .option('--nrepl-port <n>', 'serve nREPL; 0 picks a free port', port)
    .option('--osc-port <n>', 'take OSC messages; 0 picks a free port', port)
    .option('--osc-send <host:port>', 'send OSC messages about notes and state there', address)
    .option('--host <address>', 'what the servers listen on (default: 127.0.0.1)')
    .addOption(
      new Option(
        '--output <output>',
        'null plays in real time, unheard (default: device, if there is one)',
      ).choices(['device', 'null']),
    )
    .option('--device <name>', "a sound device's id, or a part of its name")
    .addOption(
      new Option(
        '--midi <port>',
        'play to a MIDI port: its number, or a part of its name',
      ).conflicts('virtual'),
    )
    .option('--virtual <name>', 'play to a new MIDI port of that name')
    .action(async (...args) => (await import('./commands/repl.js')).run(args[0], args[1], args[2]));
  withCodeFlags(withSynthFlags(repl));
}
