// The public part of nREPL and OSC.
export { NreplClient } from './nrepl/client.js';
export type { NreplCriteria } from './nrepl/criteria.js';
export type { NreplMessage, NreplValue } from './nrepl/message.js';
export { NreplServer, type NreplServerOptions } from './nrepl/server.js';
export { OscServer, type OscServerOptions } from './osc/server.js';
