// StepMania's .sm and .ssc files: which charts they hold, and which tags apply to each.
import type { Problems } from '../problems.js';
import type { Chart, ChartChoice, ChartFile } from './chart.js';
import { type Field, readTags, valueOf } from './msd.js';
import { readSteps } from './stepmania-notes.js';
import { StepTiming } from './stepmania-timing.js';
import { readTimingTags, TIMING_TAGS } from './stepmania-timing-tags.js';
import { decimal } from './text.js';

type Tags = Map<string, Field>;

/** The hardest first, each with the names that older games gave it. */
const LEVELS = [
  ['Challenge', 'expert', 'oni', 'smaniac'],
  ['Hard', 'heavy', 'maniac', 'ssr'],
  ['Medium', 'standard', 'trick', 'another', 'difficult'],
  ['Easy', 'light', 'basic'],
  ['Beginner', 'novice'],
];
const SYNONYMS = new Map([
  ['FREEZES', 'STOPS'],
  ['NOTES2', 'NOTES'],
]);
/** What an .sm file puts before a chart's notes, by the names of the .ssc tags. */
const SM_FIELDS = ['STEPSTYPE', 'DESCRIPTION', 'DIFFICULTY', 'METER', 'RADARVALUES'];
/** From this .ssc version on, a chart may have its own timing, and a warp gives a length. */
const SPLIT_TIMING = 0.7;

const textOf = (tags: Tags, name: string) => tags.get(name)?.text.trim() ?? '';

export function readStepMania(text: string, problems: Problems): ChartFile {
  const song: Tags = new Map();
  const charts: Tags[] = [];
  let chart: Tags | undefined;
  let format: 'sm' | 'ssc' = 'sm';
  for (const tag of readTags(text, problems)) {
    const name = SYNONYMS.get(tag.name) ?? tag.name;
    if (name === 'NOTEDATA') {
      [format, chart] = ['ssc', new Map()];
    } else if (name !== 'NOTES') {
      (chart ?? song).set(name, valueOf(tag));
    } else if (chart) {
      charts.push(chart.set(name, valueOf(tag)));
      chart = undefined;
    } else if (tag.fields.length > SM_FIELDS.length) {
      const tags: Tags = new Map(SM_FIELDS.map((field, i) => [field, tag.fields[i]!]));
      charts.push(tags.set(name, valueOf(tag, SM_FIELDS.length)));
    } else {
      problems.warn('a #NOTES tag with fewer than six fields was left out', tag.line);
    }
  }
  if (charts.length === 0) throw problems.error('it has no whole #NOTES tag');

  const styles = new Map([['dance-single', 0]]);
  const choices = charts
    .filter((tags) => /[124MLF]/.test(textOf(tags, 'NOTES')))
    .map((tags) => {
      const style = textOf(tags, 'STEPSTYPE').toLowerCase();
      if (!styles.has(style)) styles.set(style, styles.size);
      const read = () => chartOf(song, tags, problems);
      return { ...describe(style, tags), order: styles.get(style)!, read };
    })
    .sort((a, b) => a.order - b.order || a.level - b.level);
  return { format, choices };
}

/** Edits, and difficulties that the game does not know, rank last. */
function describe(style: string, tags: Tags): Omit<ChartChoice, 'read'> & { level: number } {
  const description = textOf(tags, 'DESCRIPTION');
  const stated = textOf(tags, 'DIFFICULTY');
  // Before there was a Challenge, it was a Hard that said so in its description.
  const isOldChallenge = /^hard$/i.test(stated) && /^(smaniac|challenge)$/i.test(description);
  const word = isOldChallenge ? 'challenge' : stated.toLowerCase();
  const level = LEVELS.findIndex((names) => names.some((name) => name.toLowerCase() === word));
  const aliases = `${textOf(tags, 'METER')} ${textOf(tags, 'CHARTNAME')} ${description}`;
  if (level < 0) {
    const name = [style, stated || 'Edit', description].filter(Boolean).join(' ');
    return { name, aliases, level: LEVELS.length };
  }
  const names = LEVELS[level]!;
  return { name: `${style} ${names[0]}`, aliases: `${names.join(' ')} ${aliases}`, level };
}

function chartOf(song: Tags, own: Tags, problems: Problems): Chart {
  const isOld = (decimal(textOf(song, 'VERSION')) ?? SPLIT_TIMING) < SPLIT_TIMING;
  const tags = new Map(song);
  // A chart with its own tempos takes none of the song's timing but the offset.
  if (!isOld && textOf(own, 'BPMS')) for (const name of TIMING_TAGS) tags.delete(name);
  for (const name of isOld ? [] : [...TIMING_TAGS, 'OFFSET']) {
    if (textOf(own, name)) tags.set(name, own.get(name)!);
  }
  const timing = new StepTiming(readTimingTags(tags, isOld, problems));
  const { rails, notes } = readSteps(own.get('NOTES')!, problems);
  return {
    title: [textOf(song, 'TITLE') || textOf(song, 'TITLETRANSLIT'), textOf(song, 'SUBTITLE')].join(
      ' ',
    ),
    artist: textOf(song, 'ARTIST') || textOf(song, 'ARTISTTRANSLIT'),
    rails,
    offset: timing.offset,
    bpm: timing.bpm,
    tempos: timing.tempos,
    notes: notes.map((note) => timing.place(note)),
    audio: textOf(own, 'MUSIC') || textOf(song, 'MUSIC') || undefined,
  };
}
