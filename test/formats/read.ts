import { Engine, verifyProject } from 'groovelog';
import { replayPlay } from 'groovelog/input';
import { LiveSession } from 'groovelog/live';
import { listNotes } from 'groovelog/score';
import { KeyValueStore, NearestIndex, SqlStore } from 'groovelog/store';

/** All that can be read from what `make.ts` wrote, as JSON that does not depend on where it lies. It changes the project. */
export async function readStored(folder) {
  const project = `${folder}/project`;
  const all = { verification: await verifyProject(project) };

  const engine = await Engine.open(`${folder}/library.db`, { createIfMissing: false });
  const editor = await engine.openEditor(project, { createIfMissing: false });
  all.events = [...editor.events()];
  all.logs = editor.timelines().map((timeline) => timeline.log());
  all.states = await Promise.all([4, editor.sequence].map((sequence) => editor.stateAt(sequence)));
  all.score = await editor.exportScore();
  all.play = replayPlay(editor.kv.get('play'));
  all.music = await engine.library.searchMusic('ré');
  all.tracks = await engine.library.searchTracks('set');
  all.frames = (await engine.library.getPcm(all.music[0])).samples.length / 2;
  await engine.close();

  const session = await LiveSession.open({ project, output: 'null', soundFont: 'builtin' });
  const printed = async (code, language) => (await session.evaluate(code, { language })).output;
  all.live = {
    tempo: session.tempo,
    parameters: session.parameters.list(),
    log: session.log(),
    alda: listNotes(await session.inspect('score', { language: 'alda' })),
    // These two, and the loop, draw their random numbers again.
    joy: await printed('.', 'joy'),
    scheme: await printed('n', 'scheme'),
    loop: listNotes(await session.exportScore())
      .filter(({ pitch }) => pitch >= 40 && pitch <= 42)
      .slice(0, 8),
  };
  await session.close();

  const values = await KeyValueStore.open({ path: `${folder}/values` });
  const sql = await SqlStore.open({ path: `${folder}/sql.db` });
  const nearest = await NearestIndex.open({ path: `${folder}/nearest.db` });
  all.values = [
    await values.listKeys(),
    await values.getText('naïve'),
    await values.getBytes('bytes'),
  ];
  all.sql = await sql.query('SELECT * FROM scores');
  all.nearest = await nearest.search([0, 0]);
  await Promise.all([values, sql, nearest].map((each) => each.close()));

  const portable = (_, value) =>
    typeof value === 'string' && value.startsWith(folder)
      ? value.slice(folder.length).replaceAll('\\', '/')
      : value;
  return JSON.parse(JSON.stringify(all, portable));
}
