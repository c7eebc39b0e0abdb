// Reads the terminal in a worker, so that a key is stamped on time while the host's thread is busy.
import { spawnSync } from 'node:child_process';
import type { SocketConstructorOpts } from 'node:net';
import { ReadStream } from 'node:tty';
import { raised } from '../../../actors/input-protocol.js';
import { now } from '../../../time/now.js';
import { INTERRUPT, KEY, LOST } from '../../records.js';
import type { Outlet, TerminalTask } from '../source.js';
import { TerminalParser } from './parser.js';
import { LEAVE, tell } from './sequences.js';

/** How long a lone escape byte waits for the rest of a sequence. */
const ESCAPE_MS = 25;
/** How long the start waits for a terminal that does not answer queries. */
const ANSWER_MS = 250;
const STUCK_MICROSECONDS = 1e6;

/**
 * Gives a function to call at each Ctrl-C. A host that is stuck in a loop can neither take a signal nor
 * leave raw mode, so a Ctrl-C after one that it has long ignored has to do both for it.
 */
function watchingForStuckHost(answered: Int32Array): () => void {
  let sent = Atomics.load(answered, 0);
  let since = 0;
  return () => {
    if (Atomics.load(answered, 0) >= sent++) since = now();
    if (now() - since < STUCK_MICROSECONDS) return;
    tell(LEAVE);
    spawnSync('stty', ['sane'], { stdio: [0, 'ignore', 'ignore'] });
    process.kill(process.pid, 'SIGKILL');
  };
}

export async function readTerminal(task: TerminalTask, outlet: Outlet): Promise<void> {
  const { batch, report } = outlet;
  const onInterrupt = watchingForStuckHost(task.answered);
  const started = () => report({ type: 'started' });
  const parser = new TerminalParser({
    key: (code, state) => batch.add(KEY, 0, code, state),
    blur: () => batch.add(LOST, 0),
    answered: started,
    interrupt() {
      batch.add(LOST, 0);
      batch.add(INTERRUPT, 0);
      onInterrupt();
    },
  });
  const answerLimit = setTimeout(started, ANSWER_MS);
  const escapeLimit = setTimeout(() => {
    parser.giveUp();
    batch.commit();
  }, ESCAPE_MS);

  const buffer = new Uint8Array(1024);
  const callback = (length: number) => {
    batch.time = now();
    for (let i = 0; i < length; i++) parser.feed(buffer[i]!);
    batch.commit();
    if (parser.isUnsure) escapeLimit.refresh();
    return true;
  };
  // Sockets take this option, which saves a buffer for each read, though its type is not declared.
  const stream = new ReadStream(0, { onread: { buffer, callback } } as SocketConstructorOpts);
  const hungUp = new Promise<true>((resolve) => {
    stream.on('error', () => resolve(true)).on('end', () => resolve(true));
  });
  // On Windows the mode belongs to each handle, and not to the terminal.
  if (process.platform === 'win32') stream.setRawMode(true);
  stream.resume();

  if ((await Promise.race([hungUp, raised(outlet.stop, 0)])) === true) {
    batch.time = now();
    batch.add(LOST, 0);
    batch.commit();
    report({ type: 'problem', failure: { code: 'io_error', message: 'the terminal has gone' } });
  }
  clearTimeout(answerLimit);
  clearTimeout(escapeLimit);
  stream.destroy();
}
