// One client of the server. Its next request is not decoded until the last reply has left, so one that floods
// or never reads is held up by TCP, and costs no memory here.
import type { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { GroovelogError } from '../../errors.js';
import { Framer } from './framer.js';
import { REQUEST_LIMITS } from './limits.js';
import { decodeMessage, encodeMessage, type NreplMessage } from './message.js';

/** Closing a socket with unread input resets it, which can lose the last reply. So input is discarded for this long. */
const LINGER_MS = 1000;

/** Answers until the client has ended its side or gone. Throws if its input cannot be read on. */
export async function converse(
  socket: Socket,
  answer: (request: NreplMessage) => Promise<NreplMessage>,
): Promise<void> {
  const framer = new Framer(REQUEST_LIMITS);
  for await (const chunk of chunksOf(socket)) {
    for (const bytes of framer.push(chunk)) {
      if (socket.destroyed) return;
      const reply = encodeMessage(await answer(decodeMessage(bytes)));
      await new Promise((resolve) => socket.write(reply, resolve));
      // Thousands of quick requests fit in one chunk, and the music's timers must run between them.
      await nextTurn();
    }
  }
  if (framer.isWithinMessage && !socket.destroyed)
    throw new GroovelogError('invalid_argument', 'the input ended within a message');
  socket.end();
}

async function* chunksOf(socket: Socket): AsyncGenerator<Uint8Array> {
  try {
    yield* socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array>;
  } catch {
    // A client that vanishes has only left.
    socket.destroy();
  }
}

export function hangUp(socket: Socket, lastReply: NreplMessage): void {
  const timer = setTimeout(() => socket.destroy(), LINGER_MS).unref();
  socket.once('close', () => clearTimeout(timer));
  socket.end(encodeMessage(lastReply)).resume();
}
