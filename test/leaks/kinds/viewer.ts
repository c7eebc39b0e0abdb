import { once } from 'node:events';
import { get } from 'node:http';
import { Editor } from 'groovelog';
import { startViewer } from '#src/view/viewer.js';
import { ports, project } from '../fixtures.ts';
import { refused, used } from '../outcomes.ts';

export const VIEWER = {
  Viewer: {
    close: (viewer) => viewer.close(),
    usesPool: true,
    staysAlive: true,
    async prepare(own) {
      const editor = own(await Editor.open((await project()).path, { readOnly: true }));
      const scene = 'scene?timeline=mix&from=0&to=8&columns=100';
      // The two streams are left open, as by a page that is still there.
      const ask = async (port, question) => {
        const request = get(`http://127.0.0.1:${port}/api/${question}`, { agent: false });
        const [response] = await once(request, 'response');
        if (response.statusCode !== 200) throw new Error(`${question}: ${response.statusCode}`);
        await once(
          response.on('error', () => {}),
          'data',
        );
      };
      return () =>
        used(startViewer(editor), ({ port }) =>
          Promise.all([scene, 'live', 'audio'].map((question) => ask(port, question))),
        );
    },
  },
  'Viewer, refused': {
    isCall: true,
    async prepare(own) {
      const editor = own(await Editor.open((await project()).path, { readOnly: true }));
      const { taken } = await ports(own);
      return () => refused(startViewer(editor, { port: taken }));
    },
  },
};
