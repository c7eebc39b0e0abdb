// The nREPL server, from listening to closing.
import { once, setMaxListeners } from 'node:events';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { resolve } from 'node:path';
import type { Observable } from 'rxjs';
import * as v from 'valibot';
import { Broadcast } from '../../actors/broadcast.js';
import { asGroovelogError, GroovelogError } from '../../errors.js';
import { makeFile } from '../../files/whole.js';
import { fields, filePath, parse, text } from '../../validate.js';
import { formatEndpoint, HOST, LOOPBACK, networkError, PORT_OR_ANY } from '../network.js';
import { languageNamed } from '../registry.js';
import { closeWithSession, SESSION } from '../serving.js';
import type { LiveSession } from '../session.js';
import { converse, hangUp } from './connection.js';
import { MAX_CONNECTIONS } from './limits.js';
import { answer, type Context, refusal } from './operations.js';

/** What `NreplServer.start` takes. */
export interface NreplServerOptions {
  /** The default, 0, is any free port. */
  port?: number;
  /** The address to listen on; 127.0.0.1 by default. Whoever can reach it can use the session. */
  host?: string;
  /** Of requests that name none. The default is the session's language at that moment. */
  language?: string;
  /** A file that holds the port while the server runs. Alda's tools look for `.alda-nrepl-port`. */
  portFile?: string;
}

const OPTIONS = fields({
  port: v.optional(PORT_OR_ANY, 0),
  host: v.optional(HOST, LOOPBACK),
  language: v.optional(text(1, 64)),
  portFile: v.optional(filePath),
});

/** Serves a live session to editors and to Alda's clients: bencode over TCP. */
export class NreplServer {
  /** The port that it listens on. */
  readonly port: number;
  /** Such as `nrepl://127.0.0.1:34223`. */
  readonly url: string;
  readonly #server: Server;
  readonly #context: Context;
  readonly #sockets = new Set<Socket>();
  readonly #errors = new Broadcast<GroovelogError>();
  readonly #closing = new AbortController();
  /** Connections that are being answered; `#sockets` also has those that are being sent away. */
  #served = 0;
  #portFile: string | undefined;
  #closed: Promise<void> | undefined;

  private constructor(server: Server, session: LiveSession, language: string | undefined) {
    const { address: host, port } = server.address() as AddressInfo;
    this.port = port;
    this.url = `nrepl://${formatEndpoint({ host, port })}`;
    this.#server = server;
    const report = (error: unknown) => this.#errors.send(asGroovelogError(error));
    this.#context = { session, language, signal: this.#closing.signal, report };
    // Each connection's evaluation listens to it.
    setMaxListeners(0, this.#closing.signal);
    server.maxConnections = 2 * MAX_CONNECTIONS;
    server.on('connection', (socket) => void this.#serve(socket));
    server.on('error', (error) =>
      this.#errors.send(networkError(error, 'accept a client on', { host, port })),
    );
  }

  /** Resolves once it listens. It closes when the session does. */
  static async start(session: LiveSession, options: NreplServerOptions = {}): Promise<NreplServer> {
    parse(SESSION, session, 'the session');
    const { port, host, language, portFile } = parse(OPTIONS, options, 'nREPL options');
    if (language !== undefined) languageNamed(language);
    const listener = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true });
    await once(listener.listen(port, host), 'listening').catch((error: unknown) => {
      throw networkError(error, 'listen for nREPL on', { host, port });
    });
    const server = new NreplServer(listener, session, language);
    try {
      if (portFile !== undefined) {
        await makeFile(portFile, (draft) => writeFile(draft, String(server.port)));
        server.#portFile = resolve(portFile);
      }
      await closeWithSession(session, server, server.#closing.signal);
    } catch (error) {
      await server.close();
      throw error;
    }
    return server;
  }

  /** Why each client was sent away, and other failures that no reply could tell of. */
  get errors$(): Observable<GroovelogError> {
    return this.#errors.stream;
  }

  /** Drops the clients, cancels their evaluations and removes the port file. The session stays open. */
  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  /** Closes it, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #close(): Promise<void> {
    const closed = new Promise((done) => this.#server.close(done));
    for (const socket of this.#sockets) socket.destroy();
    this.#closing.abort();
    if (this.#portFile !== undefined) await removeIfHolding(this.#portFile, String(this.port));
    await closed;
    this.#errors.end();
  }

  async #serve(socket: Socket): Promise<void> {
    const client = formatEndpoint({
      host: socket.remoteAddress ?? '',
      port: socket.remotePort ?? 0,
    });
    this.#sockets.add(socket);
    socket.on('close', () => this.#sockets.delete(socket));
    // A socket that fails closes too, and that is all there is to do.
    socket.on('error', () => {});
    try {
      if (++this.#served > MAX_CONNECTIONS)
        throw new GroovelogError('out_of_range', `there are ${MAX_CONNECTIONS} clients already`);
      await converse(socket, (request) => answer(request, this.#context));
    } catch (error) {
      const { code, message } = asGroovelogError(error);
      hangUp(socket, refusal(message));
      this.#errors.send(new GroovelogError(code, `nREPL from ${client}: ${message}`));
    } finally {
      this.#served--;
    }
  }
}

/** A later server in the same folder may have taken the file over. One that cannot be removed does no harm. */
async function removeIfHolding(path: string, content: string): Promise<void> {
  const found = await readFile(path, 'utf8').catch(() => undefined);
  if (found?.trim() === content) await rm(path).catch(() => {});
}
