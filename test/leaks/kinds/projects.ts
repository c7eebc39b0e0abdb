import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Editor, Engine, recoverProject, verifyProject } from 'groovelog';
import { fileOf } from '../../support/audio.ts';
import { tap } from '../../support/project.ts';
import { scratch } from '../../support/scratch.ts';
import { junk, music, newProject, project, sink, TUNE } from '../fixtures.ts';
import { cancelled, lastingSignal, refused, used } from '../outcomes.ts';

export const PROJECTS = {
  Engine: {
    async prepare() {
      const [path, { track }] = [scratch('library.db'), await project()];
      return () =>
        used(Engine.open(path), async ({ library }) => {
          await library.push(track);
          await library.searchMusic({ text: 'A' });
          await library.getTiles('A');
        });
    },
  },
  'Engine, with all left open': {
    async prepare() {
      const [path, { path: folder, track }] = [scratch('library.db'), await newProject()];
      return () =>
        used(Engine.open(path), async (engine) => {
          await engine.openEditor(folder);
          await engine.createPlayer({ output: sink(), track });
        });
    },
  },
  'Library, jobs': {
    isCall: true,
    usesPool: true,
    async prepare(own) {
      const { library } = own(await Engine.open(scratch('library.db')));
      const [path, signal] = [await music(), lastingSignal(own)];
      return async () => {
        await library.add([path, junk()], { signal });
        const [added] = await library.searchMusic();
        await library.getPcm(added, { signal });
        await library.similar(added);
        await library.deleteMusic(added);
        await cancelled((job) => library.add([junk(), path], job));
      };
    },
  },
  'Editor, writer': {
    prepare: () => () =>
      used(Editor.open(scratch('project')), (editor) => editor.notes.add(tap(0))),
  },
  'Editor, destroyed': {
    prepare: () => async () => {
      const editor = await Editor.open(scratch('project'));
      await editor.notes.add(tap(0));
      await editor.destroy();
      return editor;
    },
  },
  'Editor, of an engine': {
    async prepare(own) {
      const [engine, { path }] = [
        own(await Engine.open(scratch('library.db'))),
        await newProject(),
      ];
      return () => used(engine.openEditor(path), (editor) => editor.kv.set('key', Math.random()));
    },
  },
  'Editor, read-only': {
    async prepare() {
      const { path } = await project();
      return () =>
        used(Editor.open(path, { readOnly: true }), (editor) => {
          // The iterator is dropped half way.
          editor.events().next();
          return Promise.all([editor.stateAt(1), editor.hasWriter()]);
        });
    },
  },
  'Editor, following': {
    staysAlive: true,
    async prepare() {
      const { path } = await project();
      return () =>
        used(Editor.open(path, { readOnly: true }), (editor) => editor.changes$.subscribe());
    },
  },
  'Editor, preview': {
    usesPool: true,
    async prepare(own) {
      const editor = own(await Editor.open((await newProject()).path));
      return () => used(editor.preview({ output: sink() }), (player) => player.seek(4800));
    },
  },
  'Editor, imports and exports': {
    async prepare(own) {
      const source = own(await Editor.open((await project()).path, { readOnly: true }));
      const lines = [...source.events()].map((event) => `${JSON.stringify(event)}\n`).join('');
      const [events, broken] = [fileOf(lines), fileOf(`{}\n${lines.repeat(200)}`)];
      const [tune, signal] = [fileOf(TUNE, 'tune.abc'), lastingSignal(own)];
      return () =>
        used(Editor.open(scratch('project')), async (editor) => {
          await refused(editor.importEvents(broken));
          await editor.importEvents(events, { signal });
          const pdje = scratch('pdje');
          await source.exportPdje(pdje);
          const other = await Editor.open(scratch('project'));
          await other.importPdje(pdje, { signal });
          await other.close();
          await editor.importScore(tune, { signal });
          await refused(editor.importChart(junk()));
          await editor.exportScore();
          await editor.exportGit(scratch('git'), { signal });
          await cancelled((job) => editor.exportGit(scratch('git'), job));
        });
    },
  },
  'Projects, checked': {
    isCall: true,
    async prepare(own) {
      const [{ path }, signal] = [await project(), lastingSignal(own)];
      return async () => {
        await verifyProject(path, { signal });
        await recoverProject(path, scratch('new'), { signal });
        await cancelled((job) => verifyProject(path, job));
        await cancelled((job) => recoverProject(path, scratch('new'), job));
      };
    },
  },
  'Projects, refused': {
    isCall: true,
    async prepare(own) {
      const locked = own(await Editor.open(scratch('project'))).path;
      const { path: damaged } = await newProject();
      for (const name of readdirSync(damaged, { recursive: true, encoding: 'utf8' })) {
        if (name.endsWith('.mdb')) copyFileSync(junk(), join(damaged, name));
      }
      return async () => {
        await refused(Editor.open(locked));
        await refused(Editor.open(damaged));
        await refused(Editor.open(damaged, { readOnly: true }));
        await refused(Engine.open(junk()));
      };
    },
  },
};
