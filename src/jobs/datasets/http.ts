// One GET, through its redirects. `fetch` is not used, because it would inflate a .tar.gz that a
// server labels as gzip-encoded, and its checksum and ranges would then be wrong.
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { type ErrorCode, GroovelogError, quote } from '../../errors.js';
import { publicAddress } from './info.js';

const MAX_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface Asking {
  headers: OutgoingHttpHeaders;
  /** Whether https may lead to http, which is safe where a checksum will be compared. */
  mayDowngrade: boolean;
  /** Of silence. */
  timeoutMs: number;
  signal?: AbortSignal;
}

export function downloadError(url: string, cause: string, code: ErrorCode = 'io_error') {
  return new GroovelogError(code, `cannot download ${quote(publicAddress(url))}: ${cause}`);
}

/** The caller must read the response or destroy it. */
export async function get(address: string, asking: Asking): Promise<IncomingMessage> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await ask(url, asking);
    const { location } = response.headers;
    if (!REDIRECTS.has(response.statusCode!) || location === undefined) return response;
    response.destroy();
    const next = URL.canParse(location, url.href) ? new URL(location, url) : undefined;
    if (next?.protocol !== 'https:' && next?.protocol !== 'http:')
      throw downloadError(address, 'it redirects to what is no http or https address');
    if (url.protocol === 'https:' && next.protocol === 'http:' && !asking.mayDowngrade)
      throw downloadError(address, 'it redirects from https to http, and has no checksum');
    url = next;
  }
  throw downloadError(address, `it redirects more than ${MAX_REDIRECTS} times`);
}

/** Also gives what had come when the connection was lost, which a stream's own iterator drops. */
export async function* bodyOf(response: IncomingMessage): AsyncGenerator<Buffer, void> {
  try {
    yield* response;
  } catch (error) {
    const rest = response.read() as Buffer | null;
    if (rest) yield rest;
    throw error;
  }
}

async function ask(url: URL, { headers, timeoutMs, signal }: Asking): Promise<IncomingMessage> {
  const client = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  return new Promise((resolve, reject) => {
    let response: IncomingMessage | undefined;
    const request = client.get(url, {
      headers: { 'user-agent': 'groovelog', 'accept-encoding': 'identity', ...headers },
      agent: false,
      timeout: timeoutMs,
      signal,
    });
    request.on('response', (given) => resolve((response = given.on('error', () => {}))));
    request.on('error', reject);
    request.on('timeout', () =>
      (response ?? request).destroy(new Error(`the server was silent for ${timeoutMs} ms`)),
    );
  });
}
