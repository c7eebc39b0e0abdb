// The OSC server, from listening to closing.
import type { Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { setMaxListeners } from 'node:events';
import { isIPv6 } from 'node:net';
import type { Observable } from 'rxjs';
import * as v from 'valibot';
import { Broadcast } from '../../actors/broadcast.js';
import { asGroovelogError, GroovelogError, quote } from '../../errors.js';
import { fields, parse } from '../../validate.js';
import {
  type Endpoint,
  formatEndpoint,
  HOST,
  LOOPBACK,
  networkError,
  PORT,
  PORT_OR_ANY,
} from '../network.js';
import { closeWithSession, SESSION } from '../serving.js';
import type { LiveSession } from '../session.js';
import { type Context, dispatch } from './addresses.js';
import { Calls } from './calls.js';
import { bindSocket, Outlet } from './outlet.js';
import { decodePacket, encodePacket, type OscMessage } from './packet.js';
import { Timetable } from './timetable.js';

/** What `OscServer.start` takes. */
export interface OscServerOptions {
  /** The default is 7770; 0 is any free port. */
  port?: number;
  /** The address to listen on; 127.0.0.1 by default. Whoever can reach it can use the session. */
  host?: string;
  /** Who is told of each note and change of state, and gets a copy of each reply. The default host is 127.0.0.1. */
  sendTo?: { host?: string; port: number };
}

const OPTIONS = fields({
  port: v.optional(PORT_OR_ANY, 7770),
  host: v.optional(HOST, LOOPBACK),
  sendTo: v.optional(fields({ host: v.optional(HOST, LOOPBACK), port: PORT })),
});

/** Lets controllers and other music programs play a live session: Open Sound Control over UDP. */
export class OscServer {
  /** The port that it listens on. */
  readonly port: number;
  /** Such as `osc.udp://127.0.0.1:7770`. */
  readonly url: string;
  readonly #session: LiveSession;
  readonly #calls: Calls;
  readonly #replies: Outlet;
  readonly #timetable = new Timetable();
  readonly #errors = new Broadcast<GroovelogError>();
  readonly #closing = new AbortController();
  #listener: (Endpoint & { outlet: Outlet }) | undefined;
  #closed: Promise<void> | undefined;

  private constructor(socket: Socket, session: LiveSession) {
    const { address: host, port } = socket.address();
    this.port = port;
    this.url = `osc.udp://${formatEndpoint({ host, port })}`;
    this.#session = session;
    this.#calls = new Calls(session);
    this.#replies = new Outlet(socket, (error) => this.#errors.send(error));
    // Each evaluation that waits listens to it.
    setMaxListeners(0, this.#closing.signal);
    socket.on('message', (packet, { address, port }) => {
      if (!this.#closed) this.#receive(packet, { host: address, port });
    });
  }

  /** Resolves once it listens. It closes when the session does. */
  static async start(session: LiveSession, options: OscServerOptions = {}): Promise<OscServer> {
    parse(SESSION, session, 'the session');
    const { sendTo, ...own } = parse(OPTIONS, options, 'OSC options');
    const server = new OscServer(await bindSocket(own), session);
    try {
      if (sendTo) await server.#announceTo(sendTo);
      await closeWithSession(session, server, server.#closing.signal);
    } catch (error) {
      await server.close();
      throw error;
    }
    return server;
  }

  /** Each packet or message that was refused, each evaluation that failed, and failures to send. */
  get errors$(): Observable<GroovelogError> {
    return this.#errors.stream;
  }

  /** Stops listening, and drops the messages that wait. The session stays open. */
  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  /** Closes it, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #close(): Promise<void> {
    this.#errors.end();
    this.#timetable.clear();
    this.#closing.abort();
    await Promise.all([this.#replies.close(), this.#listener?.outlet.close()]);
  }

  async #announceTo(target: Endpoint): Promise<void> {
    const family = isIPv6(target.host) ? 6 : 4;
    const { address: host } = await lookup(target.host, family).catch((error: unknown) => {
      throw networkError(error, 'send OSC to', target);
    });
    // A socket of its own, which is never read, since one that listens on loopback can reach no other machine.
    const [loopback, any] = family === 6 ? ['::1', '::'] : [LOOPBACK, '0.0.0.0'];
    const socket = await bindSocket({ host: host === loopback ? loopback : any, port: 0 });
    const outlet = new Outlet(socket, (error) => this.#errors.send(error));
    const listener = (this.#listener = { host, port: target.port, outlet });
    const announce: Context['reply'] = (...message) =>
      outlet.send(encodePacket(...message), listener);

    let last = this.#session.state;
    const states = this.#session.states$.subscribe(({ isPlaying, tempo }) => {
      if (tempo !== last.tempo) announce('/psnd/status/tempo', 'f', tempo);
      if (isPlaying !== last.isPlaying) announce('/psnd/status/playing', 'i', Number(isPlaying));
      last = { isPlaying, tempo };
    });
    const notes = this.#session.notes$.subscribe(({ channel, pitch, velocity }) =>
      announce('/psnd/midi/note', 'iii', channel, pitch, velocity),
    );
    states.add(() => notes.unsubscribe());
    this.#closing.signal.addEventListener('abort', () => states.unsubscribe());
  }

  #receive(packet: Buffer, sender: Endpoint): void {
    try {
      for (const message of decodePacket(packet)) this.#schedule(message, sender);
    } catch (error) {
      this.#refuse(error, sender);
    }
  }

  #schedule(message: OscMessage, sender: Endpoint): void {
    const refuse = (error: unknown) => this.#refuse(error, sender, message.address);
    const context: Context = {
      session: this.#session,
      calls: this.#calls,
      timetable: this.#timetable,
      signal: this.#closing.signal,
      reply: (...reply) => this.#reply(encodePacket(...reply), sender),
    };
    try {
      this.#timetable.add(message, () => void dispatch(message, context).catch(refuse));
    } catch (error) {
      refuse(error);
    }
  }

  #reply(packet: Uint8Array, sender: Endpoint): void {
    // This also ends a list, of which one packet can ask for a million lines.
    if (this.#replies.isFull)
      throw new GroovelogError('out_of_range', 'too many replies wait to be sent');
    this.#replies.send(packet, sender);
    const listener = this.#listener;
    if (listener && (listener.host !== sender.host || listener.port !== sender.port))
      listener.outlet.send(packet, listener);
  }

  #refuse(error: unknown, sender: Endpoint, address?: string): void {
    const { code, message } = asGroovelogError(error);
    const what = `OSC${address === undefined ? '' : ` ${quote(address)}`}`;
    const located = `${what} from ${formatEndpoint(sender)}: ${message}`;
    this.#errors.send(new GroovelogError(code, located, { cause: error }));
  }
}
