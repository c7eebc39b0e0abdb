// A client of any nREPL server that speaks bencode over TCP.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { Observable } from 'rxjs';
import { Broadcast } from '../../actors/broadcast.js';
import { asGroovelogError, GroovelogError } from '../../errors.js';
import { callback, describe, parse, satisfying } from '../../validate.js';
import { type Endpoint, formatEndpoint, LOOPBACK, networkError, PORT } from '../network.js';
import { CRITERIA, matches, type NreplCriteria } from './criteria.js';
import { Framer } from './framer.js';
import { MAX_UNANSWERED, REPLY_LIMITS } from './limits.js';
import { decodeMessage, encodeMessage, isDictionary, type NreplMessage } from './message.js';

type Listener = (reply: NreplMessage, client: NreplClient, key: string) => unknown;

interface Pending {
  readonly replies: NreplMessage[];
  resolve(reply: NreplMessage): void;
  reject(error: GroovelogError): void;
}

const MESSAGE = satisfying<NreplMessage>('an object', isDictionary);
const KEY = satisfying<string>('text', (value) => typeof value === 'string');
const ID = satisfying<string | number>(
  'text or an integer',
  (value) => typeof value === 'string' || Number.isSafeInteger(value),
);
/** How long `close` waits for a server to take what was sent. */
const FLUSH_MS = 1000;

/** One connection to an nREPL server. */
export class NreplClient {
  /** The server's port. */
  readonly port: number;
  /** The server's address, such as `nrepl://127.0.0.1:34223`. */
  readonly url: string;
  readonly #socket: Socket;
  readonly #framer = new Framer(REPLY_LIMITS);
  readonly #pending = new Map<unknown, Pending>();
  readonly #watches = new Map<string, { criteria: NreplCriteria; listener: Listener }>();
  readonly #errors = new Broadcast<GroovelogError>();
  readonly #closed: Promise<void>;
  /** Why nothing more can be sent. */
  #ending: GroovelogError | undefined;

  private constructor(socket: Socket, server: Endpoint) {
    this.port = server.port;
    this.url = `nrepl://${formatEndpoint(server)}`;
    this.#socket = socket;
    socket.on('data', (chunk) => this.#read(chunk));
    socket.on('error', (error) => this.#fail(networkError(error, 'talk to', server)));
    socket.on('end', () => this.#fail(new GroovelogError('closed', `${this.url} hung up`)));
    this.#closed = new Promise((resolve) => socket.on('close', () => resolve()));
  }

  /** Takes `nrepl://host:port`, or a port of 127.0.0.1. */
  static async connect(urlOrPort: string | number): Promise<NreplClient> {
    const server = endpointOf(urlOrPort);
    const socket = connect({ ...server, noDelay: true });
    await once(socket, 'connect').catch((error: unknown) => {
      throw networkError(error, 'connect to', server);
    });
    return new NreplClient(socket, server);
  }

  /** What a watch throws, and why the connection was lost. It completes when the connection ends. */
  get errors$(): Observable<GroovelogError> {
    return this.#errors.stream;
  }

  /** Sends a message as it is. Its replies go to the watches. */
  send(message: NreplMessage): void {
    if (this.#ending) throw this.#ending;
    this.#socket.write(encodeMessage(message));
  }

  /**
   * Sends a message, with a new `id` if it has none, and resolves when its status is "done", even with "error".
   * Several replies are merged: `out` and `err` are joined, `status` has them all, and otherwise the last wins.
   */
  request(message: NreplMessage): Promise<NreplMessage> {
    return new Promise((resolve, reject) => {
      const { id = randomUUID() } = parse(MESSAGE, message, 'the message');
      if (this.#pending.has(parse(ID, id, 'the message: id')))
        throw new GroovelogError('invalid_argument', `request ${describe(id)} is under way`);
      if (this.#pending.size >= MAX_UNANSWERED)
        throw new GroovelogError('out_of_range', `${MAX_UNANSWERED} requests are unanswered`);
      this.send({ ...message, id });
      this.#pending.set(id, { replies: [], resolve, reject });
    });
  }

  /** Calls `listener` with each reply that matches. It replaces any watch with the same key. */
  watch(
    key: string,
    criteria: NreplCriteria,
    listener: (reply: NreplMessage, client: NreplClient, key: string) => unknown,
  ): void {
    this.#watches.set(parse(KEY, key, 'the key'), {
      criteria: parse(CRITERIA, criteria, 'the criteria'),
      listener: parse(callback<Listener>(), listener, 'the listener'),
    });
  }

  /** Ends a watch, and says whether there was one. */
  unwatch(key: string): boolean {
    return this.#watches.delete(key);
  }

  /** Sends what is left to send, and hangs up. Requests that are unanswered fail with `closed`. */
  async close(): Promise<void> {
    this.#end(new GroovelogError('closed', 'the nREPL client is closed'));
    const timer = setTimeout(() => this.#socket.destroy(), FLUSH_MS);
    this.#socket.end();
    await this.#closed;
    clearTimeout(timer);
  }

  /** Closes it, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #read(chunk: Uint8Array): void {
    try {
      for (const bytes of this.#framer.push(chunk)) {
        if (!this.#ending) this.#receive(decodeMessage(bytes));
      }
    } catch (error) {
      const { code, message } = asGroovelogError(error);
      this.#fail(new GroovelogError(code, `a reply from ${this.url}: ${message}`));
    }
  }

  #receive(reply: NreplMessage): void {
    const pending = this.#pending.get(reply.id);
    pending?.replies.push(reply);
    if (pending && matches(reply, { status: 'done' })) {
      this.#pending.delete(reply.id);
      pending.resolve(merged(pending.replies));
    }
    // A watch that a listener adds starts with the next reply.
    for (const key of Array.from(this.#watches.keys())) void this.#notify(key, reply);
  }

  async #notify(key: string, reply: NreplMessage): Promise<void> {
    const watch = this.#watches.get(key);
    try {
      if (watch && matches(reply, watch.criteria)) await watch.listener(reply, this, key);
    } catch (error) {
      this.#errors.send(asGroovelogError(error));
    }
  }

  #fail(error: GroovelogError): void {
    if (!this.#ending) this.#errors.send(error);
    this.#end(error);
    this.#socket.destroy();
  }

  #end(reason: GroovelogError): void {
    this.#ending ??= reason;
    for (const pending of this.#pending.values()) pending.reject(reason);
    this.#pending.clear();
    this.#errors.end();
  }
}

function merged(replies: NreplMessage[]): NreplMessage {
  const all = Object.fromEntries(replies.flatMap((reply) => Object.entries(reply)));
  for (const field of ['out', 'err']) {
    const texts = replies.map((reply) => reply[field]).filter((each) => typeof each === 'string');
    if (texts.length > 0) all[field] = texts.join('');
  }
  return { ...all, status: [...new Set(replies.flatMap(({ status }) => status ?? []))] };
}

function endpointOf(urlOrPort: unknown): Endpoint {
  if (typeof urlOrPort === 'number')
    return { host: LOOPBACK, port: parse(PORT, urlOrPort, 'the port') };
  const url = typeof urlOrPort === 'string' && URL.canParse(urlOrPort) && new URL(urlOrPort);
  if (url && url.protocol === 'nrepl:' && Number(url.port) > 0)
    return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port) };
  const message = `the server must be a port or nrepl://host:port, not ${describe(urlOrPort)}`;
  throw new GroovelogError('invalid_argument', message);
}
