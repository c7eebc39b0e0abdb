// A UDP socket, with a bound on what waits to leave it.
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import type { GroovelogError } from '../../errors.js';
import { type Endpoint, networkError } from '../network.js';
import { MAX_UNSENT } from './limits.js';

export async function bindSocket({ host, port }: Endpoint): Promise<Socket> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  try {
    const listening = once(socket, 'listening');
    socket.bind(port, host);
    await listening;
    return socket;
  } catch (error) {
    socket.close();
    throw networkError(error, 'listen for OSC on', { host, port });
  }
}

export class Outlet {
  readonly #socket: Socket;
  readonly #report: (error: GroovelogError) => void;
  #unsent = 0;
  /** Only the first failure of a run is reported, or each note would give one. */
  #isFailing = false;
  #onEmpty: (() => void) | undefined;

  constructor(socket: Socket, report: (error: GroovelogError) => void) {
    this.#socket = socket;
    this.#report = report;
    const { address: host, port } = socket.address();
    socket.on('error', (error) => report(networkError(error, 'receive OSC on', { host, port })));
  }

  get isFull(): boolean {
    return this.#unsent >= MAX_UNSENT;
  }

  /** Never throws. `to.host` is an IP address. */
  send(packet: Uint8Array, to: Endpoint): void {
    if (this.#onEmpty) return;
    if (this.isFull) return this.#fail(`${MAX_UNSENT} packets wait to be sent`, to);
    const done = (error: unknown) => {
      if (error) this.#fail(error, to);
      else this.#isFailing = false;
      if (--this.#unsent === 0) this.#onEmpty?.();
    };
    this.#unsent++;
    try {
      this.#socket.send(packet, to.port, to.host, done);
    } catch (error) {
      // A sender may give 0 as its port.
      done(error);
    }
  }

  /** What was sent leaves first, so that a listener hears the last notes end. */
  async close(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.#onEmpty = resolve;
      if (this.#unsent === 0) resolve();
    });
    await new Promise<void>((resolve) => this.#socket.close(resolve));
  }

  #fail(error: unknown, to: Endpoint): void {
    if (!this.#isFailing) this.#report(networkError(error, 'send OSC to', to));
    this.#isFailing = true;
  }
}
