// What the nREPL and OSC servers have in common.
import { isIPv6 } from 'node:net';
import { GroovelogError, printable, reasonOf } from '../errors.js';
import { errnoOf } from '../files/file-error.js';
import { integer, text } from '../validate.js';

export const LOOPBACK = '127.0.0.1';
export const HOST = text(1, 255);
export const PORT_OR_ANY = integer(0, 65_535);
export const PORT = integer(1, 65_535);

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

const REASONS: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another, or 0',
  EADDRNOTAVAIL: 'that is no address of this machine',
  EACCES: 'permission denied',
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'there is no such host',
};

/** As a URL has it. */
export function formatEndpoint({ host, port }: Endpoint): string {
  return `${isIPv6(host) ? `[${host}]` : printable(host)}:${port}`;
}

/** Restates a socket's failure as `cannot <verb> <host>:<port>: <why>`. */
export function networkError(error: unknown, verb: string, endpoint: Endpoint): GroovelogError {
  const why = REASONS[errnoOf(error) ?? ''] ?? reasonOf(error);
  return new GroovelogError('io_error', `cannot ${verb} ${formatEndpoint(endpoint)}: ${why}`, {
    cause: error,
  });
}
