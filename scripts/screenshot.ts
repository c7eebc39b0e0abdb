// Makes docs/view.png: the demo's set with some more history, in the viewer.
// Run it with `node --import tsx scripts/screenshot.ts [output] [light|dark]`, with Chromium installed.
import { renameSync } from 'node:fs';
import { Editor } from 'groovelog';
import sharp from 'sharp';
import { launchBrowser, settle, startView } from '../test/support/browser.ts';
import { groovelog } from '../test/support/processes.ts';
import { scratch } from '../test/support/scratch.ts';

const [output = 'docs/view.png', theme = 'dark'] = process.argv.slice(2);
const folder = scratch('demo');
groovelog('demo', '-o', folder);
const project = `${folder}/Daybreak into Nightfall`;
renameSync(`${folder}/project`, project);

const editor = await Editor.open(project, { author: { name: 'groovelog demo' } });
const curve = (...points) => ({ shape: 'cosine', points });
const commit = (message, ...rows) => editor.transaction((tx) => tx.mix.addAll(rows), { message });
const end = editor.mix.rows().at(-1).at;
await editor.mix.tag('first-cut');
await commit('Open the intro with a filter', {
  type: 'filter',
  mode: 'lowpass',
  deck: 1,
  at: 0,
  until: 16,
  hz: curve(250, 16_000),
});
const fork = editor.mix.head;
await commit('Echo out of Daybreak', {
  type: 'echo',
  deck: 1,
  at: 48,
  until: 64,
  wet: curve(0, 0.7),
  feedback: 0.5,
});
await commit('Roll into the drop', {
  type: 'roll',
  deck: 2,
  at: 60,
  until: 64,
  wet: curve(0.2, 1),
});
const echoes = editor.mix.head;
await editor.mix.go(fork);
await commit('Fade Nightfall out', {
  type: 'volume',
  deck: 2,
  at: end - 16,
  until: end,
  gain: curve(1, 0),
});
await editor.mix.merge(echoes, { message: 'Take the echo and the roll' });
await editor.mix.tag('rehearsal');
await editor.notes.addAll(
  Array.from({ length: end - 8 }, (_, i) => {
    const [at, rail] = [i + 4, 1 + ((i * 3 + (i >> 3)) % 4)];
    return i % 16 === 12 ? { type: 'hold', at, until: at + 2.5, rail } : { type: 'tap', at, rail };
  }),
);
await editor.transaction(
  (tx) => {
    tx.mix.remove({ type: 'roll' });
    tx.mix.add({ type: 'flanger', deck: 2, at: 72, until: 88, wet: curve(0, 0.8, 0) });
  },
  { message: 'Try a flanger for the roll' },
);
await editor.close();

const [viewer, browser] = await Promise.all([startView(project), launchBrowser()]);
const page = await browser.newPage({
  viewport: { width: 1360, height: 900 },
  deviceScaleFactor: 1.5,
  colorScheme: theme,
});
await page.goto(viewer.url.href);
await page.waitForTimeout(2500);
await page.keyboard.press('c');
await page.locator('#changes [role=option]').last().click();
await page.mouse.move(0, 0);
await page.waitForSelector('#fields dd');
await settle(page);
await sharp(await page.screenshot())
  .png({ palette: true, dither: 0 })
  .toFile(output);
await Promise.all([browser.close(), viewer.stop()]);
