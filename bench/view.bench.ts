import { launchBrowser, settle, startView } from '../test/support/browser.ts';
import { runs } from '../test/support/needs.ts';
import { tap, withEditor } from '../test/support/project.ts';
import { seeded } from '../test/support/random.ts';
import { figure, heading, line, median, medianTime, time } from './measure.ts';

const COUNT = 100_000;
const WHOLE = { from: 0, to: COUNT / 2, columns: 2000 };

const path = await withEditor(async ({ notes, path }) => {
  await Promise.all(Array.from({ length: COUNT }, (_, i) => notes.add(tap(i / 4, 1 + (i % 4)))));
  return path;
});
const view = await startView(path);
const random = seeded(1);
const show = async (label, work) => line(label, figure(await medianTime(15, work), ' ms'));

heading(`The viewer's answers, with ${figure(COUNT)} notes and commits`);
line('the first scene', figure(await time(() => view.get('scene', WHOLE)), ' ms'));
await show('scrolling', () => {
  const from = random.below(COUNT / 4);
  return view.get('scene', { from, to: from + 64, columns: 2000 });
});
let at = COUNT;
await show('a step of the slider, all in sight', () =>
  view.get('scene', { ...WHOLE, at: (at -= 100) }),
);
await show('a jump to any event', () => view.get('scene', { ...WHOLE, at: random.below(COUNT) }));
await show('any page of commits', () =>
  view.get('commits', { timeline: 'notes', offset: random.below(COUNT), limit: 140 }),
);
await show('an edit', () => view.post({ type: 'add', at: random.below(999), rail: 9 }));

if (runs('chromium', '--version')) {
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(view.url.href);
  await settle(page);
  heading('Its frames in Chromium, with no GPU');
  const frames = async (label, move) => {
    const gaps = await page.evaluate(async (source) => {
      const times = [];
      for (let i = 0; i < 240; i++) {
        times.push(await new Promise(requestAnimationFrame));
        const slider = document.querySelector('input');
        if (source === 'slider') slider.valueAsNumber -= 100;
        if (source === 'slider') slider.dispatchEvent(new Event('input'));
        else document.querySelector(source).scrollBy(30, 30);
      }
      return times
        .slice(1)
        .map((each, i) => each - times[i])
        .sort((a, b) => a - b);
    }, move);
    line(
      label,
      `${figure(median(gaps), ' ms')}, and ${figure(gaps[Math.floor(0.95 * gaps.length)], ' ms')} at the 95th percentile`,
    );
  };
  await frames('scrubbing', 'slider');
  await frames('scrolling the commits', '#commits');
  for (let i = 0; i < 10; i++) await page.keyboard.press('+');
  await frames('scrolling the arrangement', '#stage');
  await browser.close();
}
await view.stop();
