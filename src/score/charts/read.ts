import { GroovelogError, quote } from '../../errors.js';
import { decodeText, type TextOptions } from '../../files/text.js';
import { Problems } from '../problems.js';
import type { Chart, ChartFile, ChartFormat } from './chart.js';
import { choose, namedApart } from './choose.js';
import { chartFamilyOf } from './detect.js';
import { readMidiCharts } from './midi.js';
import { readOsu } from './osu.js';
import type { SongIni } from './song-ini.js';
import { readStepMania } from './stepmania.js';
import { withLineFeeds } from './text.js';
import { label, tidy } from './tidy.js';

export interface ReadChartOptions extends TextOptions {
  difficulty?: string;
  /** The song.ini beside a MIDI file. */
  ini?: SongIni;
}

export interface ChosenChart extends Chart {
  format: ChartFormat;
  difficulty: string;
  /** The names of all the file's charts. */
  difficulties: string[];
}

/** Reads one chart from a file's bytes. `path` serves only for its extension, and in messages. */
export function readChart(bytes: Buffer, path: string, options: ReadChartOptions): ChosenChart {
  const family = chartFamilyOf(bytes, path);
  if (!family) {
    const message = `${quote(path)} is not an osu!mania, StepMania or MIDI chart`;
    throw new GroovelogError('unsupported', message);
  }
  const problems = new Problems(quote(path), family === 'midi' ? 'byte' : 'line');
  const text = () => withLineFeeds(decodeText(bytes, quote(path), options), problems);
  try {
    const file: ChartFile =
      family === 'midi'
        ? readMidiCharts(bytes, options, problems)
        : (family === 'osu' ? readOsu : readStepMania)(text(), problems);
    const choices = namedApart(file.choices.map((each) => ({ ...each, name: label(each.name) })));
    const choice = choose(choices, options.difficulty, problems);
    return {
      ...tidy(choice.read(), problems),
      format: file.format,
      difficulty: choice.name,
      difficulties: choices.map(({ name }) => name),
    };
  } finally {
    // Damage that was read past is often why a file then has no notes.
    for (const warning of problems.warnings) options.onWarning?.(warning);
  }
}
