// A piano roll: time in seconds across, and pitch upward.
import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import { fields, flag, integer, number, parse, text } from '../../validate.js';
import { leaf } from '../formats/musicxml/write-element.js';
import { notesOf } from '../make.js';
import type { Score } from '../model.js';
import { WARNING_OPTIONS, type WarningOptions, withProblems } from '../options.js';
import type { Problems } from '../problems.js';
import { ScoreClock } from '../timing.js';
import { checkScore, type ScoreInput } from '../validate.js';
import {
  type PictureFileOptions,
  pictureFormatOf,
  scaleField,
  toPng,
  writePages,
} from './output.js';
import { barAxis, KEYBOARD_WIDTH, pitchAxis, timeAxis } from './roll-axes.js';
import { LEGEND_LINE, legendOf } from './roll-legend.js';
import { noteShapes } from './roll-notes.js';
import { INK, type Layer } from './roll-view.js';
import { nameOf, soundingTracks, titleOf } from './subject.js';
import { fitted, label, rect } from './svg.js';

/** What a piano roll shows. */
export interface PianoRollOptions extends WarningOptions {
  /** Of the whole picture, in pixels. The default is 1,600. */
  width?: number;
  /** The default follows from the number of pitches. */
  height?: number;
  /** The default is the score's, or else its file's name. An empty one takes no room. */
  title?: string;
  /** In seconds. The default is 0. */
  start?: number;
  /** In seconds. The default is the end of the last note. */
  end?: number;
  /** The default is a little below the notes in sight. */
  lowestPitch?: number;
  /** The default is a little above them. */
  highestPitch?: number;
  /** Whether softer notes are paler. The default is true. */
  velocity?: boolean;
}

// prettier-ignore
const COLORS = [
  '#2563c9', '#e8710a', '#14915b', '#d1344b', '#8347c9', '#0e9fb5', '#c99700', '#d94fa3',
  '#6b9416', '#8c5632', '#2b3a8f', '#f0796b', '#0b6660', '#8f1d62', '#6aa5ee', '#a98be0',
];
const DRUM_COLOR = '#5b6472';
const FONTS = "Inter, 'Segoe UI', 'Helvetica Neue', Arial, sans-serif";
const [MARGIN, TITLE_SIZE, TITLE_ROOM, BAR_ROOM, TIME_ROOM, NAME_ROOM] = [20, 18, 30, 16, 32, 24];
/** The fewest pitches and seconds that are shown. */
const [MIN_ROWS, MIN_SECONDS] = [13, 0.001];

const OPTIONS = fields({
  ...WARNING_OPTIONS.entries,
  width: v.optional(integer(320, 32_000), 1600),
  height: v.optional(integer(200, 8000)),
  title: v.optional(text(0, 10_000)),
  start: v.optional(number(0, 1e9), 0),
  end: v.optional(number(0, 1e9)),
  lowestPitch: v.optional(integer(0, 127)),
  highestPitch: v.optional(integer(0, 127)),
  velocity: v.optional(flag, true),
});
const FILE_OPTIONS = fields({ ...OPTIONS.entries, scale: scaleField(1) });
type Settings = v.InferOutput<typeof OPTIONS>;

/** Draws a score as a piano roll, with a colour for each track. */
export function pianoRollSvg(score: ScoreInput, options: PianoRollOptions = {}): string {
  const settings = parse(OPTIONS, options, 'pianoRollSvg options');
  return withProblems('the score', 'line', settings, (problems) =>
    draw(checkScore(score), settings, problems),
  );
}

/** Writes a piano roll as SVG or PNG, by the extension. Gives a list of the one file. */
export async function writePianoRoll(
  score: ScoreInput,
  path: string,
  options: PianoRollOptions & PictureFileOptions = {},
): Promise<string[]> {
  const { scale, ...settings } = parse(FILE_OPTIONS, options, 'writePianoRoll options');
  const format = pictureFormatOf(path);
  const svg = pianoRollSvg(score, settings);
  return writePages(path, [format === 'png' ? await toPng(svg, scale) : svg]);
}

function draw(score: Score, settings: Settings, problems: Problems): string {
  const { width, velocity } = settings;
  const { layers, ...range } = inSight(score, settings, problems);
  const title = fitted(settings.title ?? titleOf(score), TITLE_SIZE, 0.92 * width - 2 * MARGIN);
  const x = MARGIN + NAME_ROOM + KEYBOARD_WIDTH;
  const y = MARGIN + (title ? TITLE_ROOM : 0) + BAR_ROOM;
  const legendLines = Math.min(4, Math.floor((settings.height ?? Infinity) / (8 * LEGEND_LINE)));
  const legend = legendOf(layers, width - x - MARGIN, legendLines, velocity);
  const around = y + TIME_ROOM + legend.height + MARGIN / 2;
  const rows = range.highest - range.lowest + 1;
  const height =
    settings.height ?? around + rows * Math.max(5, Math.min(14, Math.round(560 / rows)));
  const view = { ...range, plot: { x, y, width: width - x - MARGIN, height: height - around } };
  const drumsFirst = layers.toSorted(
    (a, b) => Number(b.color === DRUM_COLOR) - Number(a.color === DRUM_COLOR),
  );
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="${FONTS}">`,
    leaf('title', title || 'Piano roll'),
    rect({ x: 0, y: 0, width, height }, 'fill="white"'),
    title && label(title, MARGIN, MARGIN + 14, TITLE_SIZE, { fill: INK, 'font-weight': '600' }),
    ...pitchAxis(view),
    ...barAxis(view, score, problems),
    ...timeAxis(view),
    ...noteShapes(view, drumsFirst, velocity),
    `<g transform="translate(${x} ${y + view.plot.height + TIME_ROOM})">`,
    ...legend.parts,
    '</g>\n</svg>\n',
  ];
  return parts.filter(Boolean).join('\n');
}

/** A track has the same colour whatever the range. */
function inSight(score: Score, settings: Settings, problems: Problems) {
  const { start, lowestPitch = 0, highestPitch = 127 } = settings;
  const clock = new ScoreClock(score);
  const tracks = soundingTracks(score, problems);
  const [from, to] = [clock.ticksAt(start), clock.ticksAt(settings.end ?? Infinity)];
  let [last, low, high, pitched] = [0, Infinity, -Infinity, 0];
  const layers = tracks.map((track): Layer => {
    const notes = notesOf(track).filter(({ time, duration, pitch }) => {
      last = Math.max(last, time + (duration || score.resolution / 4));
      const isInTime = time < to && (time + duration > from || time >= from);
      return isInTime && pitch >= lowestPitch && pitch <= highestPitch;
    });
    for (const { pitch } of notes) [low, high] = [Math.min(low, pitch), Math.max(high, pitch)];
    const color = track.isDrum ? DRUM_COLOR : COLORS[pitched++ % COLORS.length]!;
    return { name: nameOf(track), color, notes };
  });
  const end = settings.end ?? Math.max(MIN_SECONDS, clock.secondsAt(last));
  if (end - start < MIN_SECONDS / 2)
    refuse(`start must be before the end at ${end} s, not ${start}`);
  if (lowestPitch > highestPitch) refuse('lowestPitch must not be above highestPitch');
  if (low > high) {
    problems.warn('it has no notes in the range that is drawn');
    low = high = Math.max(lowestPitch, Math.min(highestPitch, 66));
  }
  const spare = Math.max(2, Math.ceil((MIN_ROWS - (high - low + 1)) / 2));
  return {
    layers: layers.filter(({ notes }) => notes.length > 0),
    clock,
    start,
    end,
    lowest: settings.lowestPitch ?? Math.max(0, low - spare),
    highest: settings.highestPitch ?? Math.min(127, high + spare),
  };
}

function refuse(cause: string): never {
  throw new GroovelogError('invalid_argument', `the piano roll's ${cause}`);
}
