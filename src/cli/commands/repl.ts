import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { GroovelogError, reasonOf } from '../../errors.js';
import type { LiveSessionOptions } from '../../live/options.js';
import { languageNamed } from '../../live/registry.js';
import { complete } from '../../live/repl/completion.js';
import { Repl } from '../../live/repl/repl.js';
import { portNamed } from '../../live/routing.js';
import { LiveSession } from '../../live/session.js';
import { type CodeFlags, codeOptionsOf } from '../code.js';
import { type OpenConsole, pipeConsole, terminalConsole } from '../consoles.js';
import { Interrupted, print, warn } from '../output.js';
import { deviceNamed } from '../parsers.js';
import { authorIn, type AuthorOptions } from '../project.js';
import { type SynthFlags, synthOptionsOf } from '../synth.js';
import { asUsage } from '../usage.js';

interface ReplOptions extends AuthorOptions, CodeFlags, SynthFlags {
  project?: string;
  nreplPort?: number;
  oscPort?: number;
  oscSend?: { host?: string; port: number };
  host?: string;
  output?: 'device' | 'null';
  device?: string;
  midi?: string;
  virtual?: string;
}

/** For the last note to die away in. */
const TAIL_MS = 500;

export async function run(
  language: string | undefined,
  options: ReplOptions,
  command: Command,
): Promise<void> {
  const code = await codeOptionsOf(options);
  if (language !== undefined) asUsage(command, () => languageNamed(language));
  const settings = {
    ...code,
    ...(await synthOptionsOf(options)),
    language,
    project: options.project,
  };
  const { session, isHeard } = await open({ ...settings, author: authorIn(options) }, options);
  const servers: { close(): Promise<void> }[] = [];
  const leave = new AbortController();
  const isTerminal = process.stdin.isTTY && process.stdout.isTTY;
  let repl: Repl | undefined;
  let console: OpenConsole | undefined;
  const complain = ({ message }: Error) => (console ? console.complain(message) : warn(message));
  const terminate = () => leave.abort();
  const interrupt = () => {
    const hadWork = repl?.interrupt();
    if (console?.discard() || hadWork) return;
    if (!isTerminal) leave.abort();
    else if (session.state.isPlaying) session.stop().catch(complain);
    else console?.print('Ctrl-D or :quit leaves\n');
  };
  process.on('SIGINT', interrupt).on('SIGTERM', terminate).on('SIGHUP', terminate);
  try {
    let failures = 0;
    const fail = (error: unknown) => {
      failures++;
      complain(error as Error);
    };
    session.errors$.subscribe(fail);
    if (options.midi !== undefined) await session.useMidi(portNamed(options.midi));
    if (options.virtual !== undefined) await session.useMidi({ virtual: options.virtual });
    for await (const server of serve(session, options)) {
      servers.push(server);
      server.errors$.subscribe(complain);
      print(`${server.url}\n`);
    }
    if (isTerminal) print('groovelog: :help lists the commands, and Ctrl-C stops code or sound\n');
    console = isTerminal
      ? terminalConsole((line) => complete(session, line), interrupt)
      : pipeConsole(fail);
    repl = new Repl(session, console);
    const work = async () => {
      if ((await repl!.run()) || isTerminal) return;
      // With servers, the end of a pipe is not the end of the input.
      if (options.nreplPort !== undefined || options.oscPort !== undefined)
        await once(leave.signal, 'abort');
      else if (session.state.isPlaying)
        await session.finished().then(() => sleep(isHeard ? TAIL_MS : 0));
    };
    if (!leave.signal.aborted) await Promise.race([work(), once(leave.signal, 'abort')]);
    // A signal is how a server is meant to end.
    if (leave.signal.aborted && servers.length === 0) throw new Interrupted();
    if (!isTerminal && repl.errors + failures > 0) process.exitCode = 1;
  } finally {
    console?.close();
    await Promise.all(servers.map((server) => server.close()));
    await session.close();
    process.off('SIGINT', interrupt).off('SIGTERM', terminate).off('SIGHUP', terminate);
  }
}

/** Unless a device was asked for, a machine with none still evaluates, records and plays to MIDI. */
async function open(settings: LiveSessionOptions, { output, device }: ReplOptions) {
  try {
    const session = await LiveSession.open({ ...settings, output, device: deviceNamed(device) });
    return { session, isHeard: output !== 'null' };
  } catch (error) {
    if ((output ?? device) !== undefined || !(error instanceof GroovelogError)) throw error;
    // Whatever else is wrong fails again here, and is told then.
    const session = await LiveSession.open({ ...settings, output: 'null' });
    warn(`the synth will not be heard: ${reasonOf(error)}`);
    return { session, isHeard: false };
  }
}

async function* serve(session: LiveSession, { nreplPort, oscPort, oscSend, host }: ReplOptions) {
  if (nreplPort !== undefined) {
    const { NreplServer } = await import('../../live/nrepl/server.js');
    yield NreplServer.start(session, { port: nreplPort, host, portFile: '.alda-nrepl-port' });
  }
  if (oscPort !== undefined || oscSend) {
    const { OscServer } = await import('../../live/osc/server.js');
    yield OscServer.start(session, { port: oscPort ?? 0, host, sendTo: oscSend });
  }
}
