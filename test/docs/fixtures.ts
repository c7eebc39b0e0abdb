// The files that the manual's code names, and the objects that it takes for granted.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Editor } from 'groovelog';
import { makeClicks, writeWav } from 'groovelog/audio';
import { formatScore, parseScore } from 'groovelog/score';
import { ssc } from '../support/charts.js';
import { groove } from '../support/grooves.js';
import { ROOT } from '../support/processes.js';
import { scratch } from '../support/scratch.js';
import { soundFont } from '../support/sound-font.js';

async function wavOf({ sampleRate, channelCount, samples }) {
  const path = scratch('sound.wav');
  await writeWav({ sampleRate, channelCount, samples }, path);
  return readFileSync(path);
}

const song = await wavOf(groove('floor', 120, { seconds: 5 }));
const hit = await wavOf(makeClicks([0], { pitch: 60, decay: 0.3 }));
const cadence = parseScore('piano: o3 c1/>c/e/g o2 g/>b/>d/g o3 c/>c/e/g', 'alda');
const midi = formatScore(cadence, 'midi');
const tune = (number) => `X:${number}\nT:Jig\nM:6/8\nK:D\nDFA dAF|G3 E3|\n\n`;
const font = soundFont([0, 40].map((program) => ({ name: 'Sine', program })));

/** Formats are told by their content, so a WAV file serves under any audio name. */
const FILES = {
  'a.ogg': song,
  'a.mp3': song,
  'a.flac': song,
  'music/Nightfall.wav': song,
  'clap.wav': hit,
  'c4.wav': hit,
  'song.wav': hit,
  'song.ssc': ssc({ MUSIC: 'song.wav' }, { notes: '1000 0100 0010 0001' }),
  'song.mid': midi,
  'air.mid': midi,
  'unlabelled.mid': midi,
  'scores/song.mid': midi,
  'scores/jigs.abc': tune(1) + tune(2),
  'jigs.abc': tune(42) + tune(43),
  'walk.abc': tune(1),
  'quartet.mxl': formatScore(cadence, 'mxl'),
  'just.scl': ['Just', 7, '9/8', '5/4', '4/3', '3/2', '5/3', '15/8', '2/1', ''].join('\n'),
  'piano.sf2': font,
  'general.sf3': font,
};

/** A folder as a user has it: some files, and groovelog installed. */
export function userFolder() {
  const folder = scratch();
  for (const [name, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/groovelog'), 'junction');
  return folder;
}

/** Half a second of music, with one note. */
async function openEditor(path = 'given') {
  const editor = await Editor.open(path);
  await editor.addMusic({ title: path, path: 'a.ogg', bpm: 120 });
  await editor.notes.add({ type: 'tap', rail: 0, at: 0.5 });
  await editor.mix.addAll([
    { type: 'tempo', at: 0, bpm: 120 },
    { type: 'load', at: 0, deck: 1, title: path },
    { type: 'unload', at: 1, deck: 1 },
  ]);
  return editor;
}

const withEditor = async () => ({ editor: await openEditor() });

/** The names that a page uses and does not declare. Each runs in the page's folder. */
export const PRELUDES = {
  'docs/effects.md': withEditor,
  'docs/input.md': () => ({ window: new EventTarget(), webMidiPort: {} }),
  'docs/interchange.md': async () => {
    await (await openEditor('other')).exportPdje('pdje-project');
    return withEditor();
  },
  'docs/judging.md': withEditor,
  'docs/mix.md': withEditor,
  'docs/playing.md': withEditor,
  'docs/signals.md': withEditor,
};
