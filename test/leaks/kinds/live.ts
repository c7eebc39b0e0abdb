import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { join } from 'node:path';
import {
  LiveSession,
  NreplClient,
  NreplServer,
  OscServer,
  runCode,
  runCodeFile,
} from 'groovelog/live';
import { fileOf } from '../../support/audio.ts';
import { scratch } from '../../support/scratch.ts';
import { cached, FONT, junk, midiDriver, midiPort, ports, QUICK } from '../fixtures.ts';
import { cancelled, lastingSignal, refused, used } from '../outcomes.ts';

const PHRASES = {
  alda: 'piano: c32 d',
  joy: '[c e] play',
  bog: 'event(kick, 36, 0.9, T) :- every(T, 1.0).',
  scheme: '(play-note 60 90 20)',
};

const openSession = (options) => LiveSession.open({ ...QUICK, soundFont: FONT, ...options });
/** For the servers. Its language is loaded at once, so that this is not taken for a cycle's doing. */
const hostSession = cached(() => used(openSession(), (session) => session.evaluate('')));

export const LIVE = {
  'LiveSession, in each language': {
    prepare: () => () =>
      used(openSession(), async (session) => {
        for (const [language, code] of Object.entries(PHRASES)) {
          await session.evaluate(code, { language });
        }
        await session.stop();
      }),
  },
  'LiveSession, with MIDI': {
    staysAlive: true,
    prepare: () => () => {
      midiPort();
      return used(openSession({ midiDriver }), (session) =>
        Promise.all([session.useMidi('Pad'), session.listenToMidi('Pad')]),
      );
    },
  },
  'LiveSession, refused': {
    isCall: true,
    prepare: () => async () => {
      await refused(openSession({ soundFont: junk() }));
      await refused(openSession({ project: junk() }));
    },
  },
  'Code, run and cancelled': {
    isCall: true,
    prepare(own) {
      const [path, signal] = [fileOf(PHRASES.joy, 'phrase.joy'), lastingSignal(own)];
      return async () => {
        await runCodeFile(path, { signal });
        await cancelled(({ signal, onProgress }) => {
          setTimeout(() => onProgress(), 200);
          return runCode('[true] [] while', 'joy', { signal });
        });
      };
    },
  },
  NreplServer: {
    staysAlive: true,
    async prepare() {
      const [session, portFile] = [await hostSession(), scratch('port')];
      return () =>
        used(NreplServer.start(session, { portFile }), async ({ url }) => {
          // The server hangs up on it.
          await (await NreplClient.connect(url)).request({ op: 'score-text' });
        });
    },
  },
  NreplClient: {
    staysAlive: true,
    async prepare(own) {
      const { url } = own(await NreplServer.start(await hostSession()));
      return () => used(NreplClient.connect(url), (client) => client.request({ op: 'clone' }));
    },
  },
  OscServer: {
    staysAlive: true,
    async prepare(own) {
      const [session, socket] = [await hostSession(), own(createSocket('udp4'))];
      await once(socket.bind(0, '127.0.0.1'), 'listening');
      const sendTo = { port: socket.address().port };
      return () =>
        used(OscServer.start(session, { port: 0, sendTo }), ({ port }) => {
          socket.send('/psnd/ping\0\0,\0\0\0', port, '127.0.0.1');
          return once(socket, 'message');
        });
    },
  },
  'Servers, refused': {
    isCall: true,
    async prepare(own) {
      const [session, { taken, deaf }] = [await hostSession(), await ports(own)];
      const osc = own(await OscServer.start(session, { port: 0 }));
      return async () => {
        await refused(NreplServer.start(session, { port: taken }));
        await refused(NreplServer.start(session, { portFile: join(junk(), 'port') }));
        await refused(OscServer.start(session, { port: osc.port }));
        await refused(NreplClient.connect(deaf));
      };
    },
  },
};
