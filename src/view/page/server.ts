// Everything that goes to the server or comes from it.
import { complain } from './dom.js';
import type { Action, Outcome, Status } from './protocol.js';
import { latest, state, update } from './state.js';

export type Parameters = Record<string, string | number | undefined>;

const token = new URLSearchParams(location.search).get('token') ?? '';

function addressOf(name: string, parameters: Parameters): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return `api/${name}?${new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString()}`;
}

export async function request(
  name: string,
  parameters: Parameters,
  options?: RequestInit,
): Promise<Response> {
  const response = await fetch(addressOf(name, parameters), options);
  if (response.ok) return response;
  throw new Error(((await response.json()) as { message: string }).message);
}

/** The answer to a question that keeps changing. One request is under way at most, and the next is for the newest wish. */
export class Resource<T> {
  /** The last answer, which stays until the next has come. */
  value: T | undefined;
  /** What that was the answer to. */
  parameters: Parameters | undefined;
  readonly #name: string;
  readonly #restMs: number;
  #wanted: Parameters | undefined;
  #asked = '';
  #isBusy = false;

  /** `restMs` passes before each request but the first, for a question that is dear to answer. */
  constructor(name: string, restMs = 0) {
    this.#name = name;
    this.#restMs = restMs;
  }

  /** Whether `value` answers the newest wish. */
  get isFresh(): boolean {
    return (
      this.#wanted !== undefined && JSON.stringify(this.parameters) === JSON.stringify(this.#wanted)
    );
  }

  want(parameters: Parameters | undefined): void {
    this.#wanted = parameters;
    if (!parameters) [this.value, this.parameters, this.#asked] = [undefined, undefined, ''];
    else if (!this.#isBusy && JSON.stringify(parameters) !== this.#asked) void this.#ask();
  }

  async #ask(): Promise<void> {
    this.#isBusy = true;
    if (this.#restMs > 0 && this.value)
      await new Promise((resolve) => setTimeout(resolve, this.#restMs));
    const parameters = this.#wanted;
    try {
      if (!parameters) return;
      this.#asked = JSON.stringify(parameters);
      const value = (await (await request(this.#name, parameters)).json()) as T;
      if (this.#wanted) [this.value, this.parameters] = [value, parameters];
    } catch (error) {
      if (state.isConnected) complain(error);
    } finally {
      this.#isBusy = false;
      update();
    }
  }
}

export async function send(action: Action): Promise<Outcome> {
  const headers = { 'Content-Type': 'application/json', 'X-Groovelog-Token': token };
  const response = await request(
    'act',
    {},
    { method: 'POST', headers, body: JSON.stringify(action) },
  );
  const outcome = (await response.json()) as Outcome;
  update({ status: { ...state.status!, sequence: Math.max(latest(), outcome.sequence) } });
  return outcome;
}

/** A browser allows six connections to a server, so a hidden tab gives its own up. */
export function follow(onFirst: (status: Status) => void): void {
  let source: EventSource | undefined;
  const connect = () => {
    source?.close();
    if (document.hidden) return;
    source = new EventSource(addressOf('live', { token }));
    source.addEventListener('error', () => update({ isConnected: false }));
    source.addEventListener('message', ({ data }) => {
      const status = JSON.parse(data as string) as Status;
      if (!state.status) onFirst(status);
      else if (status.server !== state.status.server) return location.reload();
      update({
        status: { ...status, sequence: Math.max(latest(), status.sequence) },
        isConnected: true,
      });
    });
  };
  document.addEventListener('visibilitychange', connect);
  connect();
}
