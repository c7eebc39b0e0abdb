import { Editor, mixdown } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { launchBrowser, settle, startView } from '../support/browser.ts';
import { below, noiseFile, trackOf } from '../support/mixing.ts';
import { needing } from '../support/needs.ts';
import { beatsOf, tap, withEditor } from '../support/project.ts';
import { until } from '../support/until.ts';

const inChromium = needing(test, 'chromium');
let browser;
test.after(async () => (await browser)?.close());

/** Opens a project that `fill` has made. Whatever `work` does, the page has no error and asks no other host. */
async function browsing(fill, work, options = {}) {
  const path = await withEditor(async (editor) => (await fill(editor), editor.path));
  const [view, reader] = await Promise.all([
    startView(path),
    Editor.open(path, { readOnly: true }),
  ]);
  const page = await (
    await (browser ??= launchBrowser())
  ).newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (message) => /Content Security/i.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    'request',
    (request) => request.url().startsWith(view.url.origin) || faults.push(request.url()),
  );
  const says = (selector, text) =>
    page.locator(selector).filter({ hasText: text }).first().waitFor();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key).then(() => settle(page));
  };
  try {
    await page.goto(view.url.href);
    await settle(page);
    await work({ page, view, reader, says, press });
    assert.equal(faults, []);
  } finally {
    await Promise.all([page.close(), reader.close(), view.stop()]);
  }
}

const COLOURS = {
  rail1: [91, 75, 240],
  rail2: [10, 134, 194],
  added: [11, 132, 70],
  removed: [212, 42, 69],
};

/** The middle, on the page, of each run of columns that has a colour below the tempo. */
async function blobs(page, name) {
  await settle(page);
  return page.evaluate((wanted) => {
    const canvas = document.querySelector('canvas');
    const { data, width, height } = canvas
      .getContext('2d')
      .getImageData(0, 0, canvas.width, canvas.height);
    const found = [];
    for (let x = 0; x < width; x++) {
      for (let y = 72; y < height; y++) {
        if (wanted.some((channel, i) => Math.abs(data[4 * (y * width + x) + i] - channel) > 24))
          continue;
        if (!(found.at(-1)?.at(-1).x > x - 12)) found.push([]);
        found.at(-1).push({ x, y });
      }
    }
    const origin = canvas.getBoundingClientRect();
    return found.map((pixels) => ({
      x: origin.x + (pixels[0].x + pixels.at(-1).x) / 2,
      y:
        origin.y +
        (Math.min(...pixels.map(({ y }) => y)) + Math.max(...pixels.map(({ y }) => y))) / 2,
    }));
  }, COLOURS[name]);
}
const counted = async (page, name) => (await blobs(page, name)).length;

async function fourCommits({ notes }) {
  for (const at of [2, 4, 6]) await notes.add(tap(at));
  await notes.update(notes.rows()[0].id, { at: 10 });
}

inChromium(
  'scrubbing redraws the past and changes nothing; two commits show their difference',
  () =>
    browsing(fourCommits, async ({ page, reader, says, press }) => {
      const now = await blobs(page, 'rail1');
      const slider = await page.locator('#slider').boundingBox();
      await page.mouse.move(slider.x + slider.width - 8, slider.y + 8);
      await page.mouse.down();
      await page.mouse.move(slider.x + slider.width / 2, slider.y + 8, { steps: 4 });
      await says('#event-text', 'add "tap" at 4');
      const then = await blobs(page, 'rail1');
      assert.equal([now.length, then.length, then[1]], [3, 2, now[0]]);
      await page.mouse.up();
      await press('[', '[');
      await says('#empty', 'No rows at this event');
      await press('l');
      assert.equal(await blobs(page, 'rail1'), now);

      await page.locator('#commits [role=option]', { hasText: 'add "tap" at 4' }).click();
      await page
        .locator('#commits [role=option]', { hasText: 'update' })
        .click({ modifiers: ['Shift'] });
      await says('#changes-summary', '+2 −1');
      const listed = await page.locator('#changes [role=option]').allTextContents();
      assert.equal(listed, ['−tap at 2 · rail 1', '+tap at 6 · rail 1', '+tap at 10 · rail 1']);
      assert.equal(await blobs(page, 'added'), now.slice(1));
      const removed = await blobs(page, 'removed');
      assert.is(removed.length, 1);
      below(Math.abs(removed[0].x - then[0].x), 1, 'where the removed note is');
      await page.mouse.click(removed[0].x, removed[0].y);
      await says('#row-summary', 'tap at beat 2, removed');
      await press('Escape', 'Escape');
      assert.equal([await counted(page, 'added'), reader.sequence], [0, 4]);
    }),
);

inChromium('undo, redo, go and tag work from the keyboard', () =>
  browsing(fourCommits, async ({ page, reader, says, press }) => {
    const has = (...beats) => until(() => beatsOf(reader.notes.rows()).join() === beats.join());
    await press('Control+z', 'Control+z');
    await has(2, 4);
    await says('#event-number', 'Event 6 of 6');
    assert.is(await counted(page, 'rail1'), 2);
    await press('Control+Shift+z');
    await says('#event-text', 'redo: add "tap" at 6');
    await page.focus('#commits');
    await press('ArrowDown', 'ArrowDown', 't');
    await page.fill('#tag-name', 'go <i>on</i>');
    await press('Enter');
    await says('#commits .chip', 'go <i>on</i>');
    assert.is(reader.notes.log().tags['go <i>on</i>'], reader.notes.log().commits.at(-2).id);
    await press('g');
    await has(2);
    await press('Control+z');
    await has();
    await press('Control+z');
    await says('#toast', 'nothing to undo');
  }),
);

inChromium(
  'notes are added, moved and deleted with the mouse and with keys, but not in the past',
  () =>
    browsing(fourCommits, async ({ page, reader, says, press }) => {
      const has = (text) =>
        until(
          () =>
            reader.notes
              .rows()
              .map(({ at, rail }) => `${at}:${rail}`)
              .join(' ') === text,
          text,
        );
      const [four, six] = await blobs(page, 'rail1');
      const beat = (six.x - four.x) / 2;
      await page.mouse.dblclick(six.x + 1.55 * beat, six.y + 36);
      await has('4:1 6:1 7.5:2 10:1');
      await says('#row-summary', 'tap at beat 7.5');
      await page.mouse.move(four.x, four.y);
      await page.mouse.down();
      await page.mouse.move(four.x - 0.8 * beat, four.y + 36, { steps: 3 });
      await page.mouse.up();
      await has('3.25:2 6:1 7.5:2 10:1');
      await says('#row-summary', 'tap at beat 3.25');
      assert.is(await counted(page, 'rail2'), 2);
      await press('Shift+ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowUp');
      await has('3.75:1 6:1 7.5:2 10:1');
      await says('#event-number', 'of 9');
      await says('#fields', 'rail1');
      await press('n');
      await says('#row-summary', 'tap at beat 6');
      await press('Delete');
      await has('3.75:1 7.5:2 10:1');
      await press('ArrowDown', 'ArrowDown', 'ArrowLeft', 'Enter');
      await has('3.75:1 5.75:3 7.5:2 10:1');
      await says('#row-summary', 'tap at beat 5.75');
      await press('[', 'ArrowLeft', 'Enter');
      await says('#toast', 'This is the past');
      assert.is(reader.sequence, 11);
    }),
);

inChromium('while another program holds the project it says so, refuses changes and follows', () =>
  browsing(
    () => {},
    async ({ page, view, reader, says, press }) => {
      await says('#empty', 'groovelog import');
      const writer = await Editor.open(reader.path, { author: { name: '<u>me</u>' } });
      await says('#access', 'another program holds this project');
      const markup = '<img src=x onerror="document.title=1">';
      await writer.transaction((tx) => tx.notes.addAll([tap(2), tap(5)]), { message: markup });
      await writer.mix.add({ type: 'load', at: 0, deck: 2, title: markup });
      await says('#event-number', 'Event 2 of 2');
      await says('#problems', markup);
      await page.selectOption('#timeline', 'notes');
      await says('#commits', `${markup}`);
      await says('#commits', '<u>me</u>');
      assert.is(await page.locator('img[src=x], u').count(), 0);
      assert.is(await counted(page, 'rail1'), 2);
      await page.locator('#problems [role=option]', { hasText: 'no unload' }).click();
      await says('#fields', markup);
      await press('Control+z');
      await says('#toast', 'Read-only');
      assert.equal([await page.isDisabled('#undo'), writer.sequence], [true, 2]);

      await writer.close();
      await page.click('#undo');
      await says('#event-text', 'undo: add load');
      await page.goto(view.url.origin);
      await says('#access', 'with its token');
      await view.stop();
      await says('#access', 'Cut off');
    },
  ),
);

inChromium('it plays the chosen commit with no seam, and goes on in another', async () => {
  const path = await noiseFile(30);
  const fill = async (editor) => {
    await editor.addMusic({ title: 'A', path, bpm: 120 });
    await editor.mix.addAll(trackOf(path, [], { beats: 60 }).mix);
    await editor.mix.add({ type: 'volume', at: 0, deck: 1, gain: 0 });
  };
  await browsing(fill, async ({ page, reader, says, press }) => {
    await page.evaluate(() => {
      const start = Reflect.get(AudioBufferSourceNode.prototype, 'start');
      window.heard = [];
      AudioBufferSourceNode.prototype.start = function (time) {
        window.heard.push({ frame: time * 48_000, right: this.buffer.getChannelData(1)[100] });
        start.call(this, time);
      };
    });
    await press('[', ' ');
    await says('#position', /beat [1-9]/);
    const heard = await page.evaluate(() => window.heard.slice(0, 20));
    const { samples } = await mixdown(await reader.render('x', { sequence: 2 }));
    for (const [i, { frame, right }] of heard.entries()) {
      assert.is(right, samples[2 * (4800 * i + 100) + 1]);
      below(Math.abs(frame - Math.round(frame)), 1e-6, 'the start, off a whole frame');
    }
    // A machine that is too busy leaves a gap, but never an overlap.
    const gaps = heard.slice(1).map(({ frame }, i) => Math.round(frame - heard[i].frame) - 4800);
    assert.ok(gaps.every((gap) => gap >= 0) && gaps.filter(Boolean).length < 5, gaps.join());
    await press(']');
    await page.waitForFunction(() => window.heard.at(-1).right === 0);
    await press(' ');
    assert.is(await page.getAttribute('#play', 'aria-label'), 'Play');
    assert.match(await page.textContent('#position'), /beat [1-9]/);
  });
});

inChromium('with 100,000 rows and commits it fetches and makes only what is in sight', () =>
  browsing(
    ({ notes }) =>
      Promise.all(Array.from({ length: 100_000 }, (_, i) => notes.add(tap(i / 4, 1 + (i % 4))))),
    async ({ page, says, press }) => {
      await page.focus('#commits');
      await press('End', 'ArrowUp');
      await says('#event-number', 'Event 1 of 100,000');
      await page.locator('#slider').fill('70001');
      await says('#commits [aria-selected=true]', 'at 17500 on rail 1');
      await press('c');
      await page.locator('#changes [role=option]').click();
      await says('#row-summary', 'tap at beat 17500');
      await until(async () => (await counted(page, 'added')) === 1);
      below(await page.locator('[role=option]').count(), 40, 'the rows in lists');
      const sizes = await page.evaluate(() =>
        performance.getEntriesByType('resource').map(({ decodedBodySize }) => decodedBodySize),
      );
      below(Math.max(...sizes), 100_000, 'the largest answer');
    },
  ),
);

inChromium("it takes the system's theme, and keeps the one that is chosen", () =>
  browsing(
    fourCommits,
    async ({ page }) => {
      const lightness = () =>
        settle(page).then(() =>
          page.evaluate(
            () =>
              document.querySelector('canvas').getContext('2d').getImageData(60, 5, 1, 1).data[1],
          ),
        );
      below(await lightness(), 40, 'the dark canvas');
      await page.click('#theme');
      assert.is(await lightness(), 255);
      await page.reload();
      assert.is(await lightness(), 255);
    },
    { colorScheme: 'dark' },
  ),
);

test.run();
