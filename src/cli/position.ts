import { clearLine, cursorTo } from 'node:readline';
import { clockTime } from '../audio/picture/time-axis.js';
import { type Frames, SAMPLE_RATE } from '../time/units.js';

const BAR_WIDTH = 40;

interface Source {
  readonly clock: { readonly frames: Frames };
  readonly frames: Frames;
}

/** Shows where the source is until `work` ends: in a bar on a terminal, and otherwise in a line a second. */
export async function showPosition(source: Source, work: () => Promise<void>): Promise<void> {
  const { stderr } = process;
  const whole = (frames: Frames) => clockTime(Math.floor(frames / SAMPLE_RATE));
  const erase = () => stderr.isTTY && cursorTo(stderr, 0) && clearLine(stderr, 0);
  let shown = '';
  const draw = () => {
    const [at, length] = [source.clock.frames, source.frames];
    const text = `${whole(at)} / ${whole(length)}`;
    const width = Math.max(0, Math.min(BAR_WIDTH, (stderr.columns || 80) - text.length - 2));
    const done = Math.round(width * Math.min(1, at / (length || 1)));
    if (erase()) stderr.write(`${text} ${'█'.repeat(done)}${'░'.repeat(width - done)}\r`);
    else if (!stderr.isTTY && text !== shown) stderr.write(`${(shown = text)}\n`);
  };
  const timer = setInterval(draw, 100);
  try {
    await work();
  } finally {
    clearInterval(timer);
    erase();
  }
}
