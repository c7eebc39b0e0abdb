import { byTime } from '../make.js';
import { checkScore, type ScoreInput } from '../validate.js';

/** A score's words, each on a line: title, credits, names, remarks and markers, and then the lyrics run together. */
export function extractText(input: ScoreInput): string {
  const score = checkScore(input);
  const { title, creators = [], copyright, collection } = score.metadata;
  const holders = [score, ...score.tracks];
  const remarks = holders.flatMap(({ annotations }) =>
    annotations.flatMap(({ time, annotation, group }) =>
      typeof annotation === 'string' && group !== 'chord' ? { time, text: annotation } : [],
    ),
  );
  const lines = [
    title,
    ...creators,
    copyright,
    collection,
    ...new Set(score.tracks.map(({ name }) => name)),
    ...[...remarks, ...score.markers].sort(byTime).map(({ text }) => text),
    ...holders.map(({ lyrics }) => sung(lyrics.map(({ text }) => text))),
  ];
  return lines
    .map((line) => line?.replaceAll('\0', '').trim())
    .filter(Boolean)
    .join('\n');
}

/** MIDI syllables bring their own spaces and line breaks. Those from notation end in a hyphen within a word. */
function sung(syllables: string[]): string {
  const isSpaced = syllables.some((text) => /^[\s/\\]|\s$/.test(text));
  const parts = syllables.map((text) =>
    isSpaced
      ? text.replace(/^[/\\]|\r\n?/g, '\n')
      : text.endsWith('-')
        ? text.slice(0, -1)
        : `${text} `,
  );
  return parts.join('');
}
