/** A note is on the screen for this long, in microseconds. */
const FALL = 1_400_000;
const COLORS = [36, 35, 33, 32];
const [ENTER, LEAVE] = ['\x1b[?1049h\x1b[?25l', '\x1b[?25h\x1b[?1049l'];

const paint = (color, text) => `\x1b[${color}m${text}\x1b[0m`;

/** Draws falling notes. Where the output is no terminal, it draws nothing. */
export class Screen {
  #isOpen = process.stdout.isTTY;

  constructor(rails, keys, notes) {
    Object.assign(this, { rails, keys, notes });
    if (!this.#isOpen) return;
    process.stdout.write(ENTER);
    process.on('exit', () => this.close()).once('SIGINT', () => process.exit(130));
  }

  draw(time, { perfect, good, missed, combo, last, taken }, isPaused) {
    if (!this.#isOpen) return;
    const height = Math.max(4, (process.stdout.rows || 24) - 4);
    const rowOf = (at) => Math.round((height - 1) * (1 - (at - time) / FALL));
    const grid = Array.from({ length: height }, (_, row) =>
      this.rails.map(() => (row === height - 1 ? '─────' : '     ')),
    );
    for (const note of this.notes) {
      const [head, tail] = [rowOf(note.time), rowOf(note.endTime ?? note.time)];
      const column = this.rails.indexOf(note.rail);
      for (let row = Math.max(0, tail); row <= head && row < height; row++) {
        if (row === head && taken.has(note)) continue;
        grid[row][column] = paint(COLORS[column % COLORS.length], row === head ? '█████' : '  ┃  ');
      }
    }
    const lines = [
      ...grid.map((cells) => ` │${cells.join('│')}│`),
      `  ${Array.from(this.keys, (key) => `  ${key}  `).join(' ')}`,
      `  ${isPaused ? 'paused' : last}${combo > 1 ? ` ×${combo}` : ''}`,
      paint(2, `  ${perfect} perfect  ${good} good  ${missed} missed   Space pauses, Q quits`),
    ];
    process.stdout.write(`\x1b[H${lines.join('\x1b[K\r\n')}\x1b[K`);
  }

  close() {
    if (this.#isOpen) process.stdout.write(LEAVE);
    this.#isOpen = false;
  }
}
