// Soft Karaoke files have their lyrics in text events. Those that start with @ are the header, and a
// syllable that starts with / or \ starts a line or a verse.
import type { Annotation, Score } from '../../model.js';

const wordsOf = ({ annotation, group }: Annotation) =>
  group === 'text' && typeof annotation === 'string' ? annotation : undefined;

const hasKaraokeHeader = ({ annotations }: Score): boolean =>
  annotations.some((each) => wordsOf(each)?.startsWith('@K'));

/** The title and then the credits. */
export function karaokeTitles({ annotations }: Score): string[] {
  return annotations.flatMap((each) =>
    wordsOf(each)?.startsWith('@T') ? [wordsOf(each)!.slice(2).trim()] : [],
  );
}

/** In place. A file that has lyric events as well keeps those as its lyrics. */
export function liftKaraoke(score: Score): void {
  if (!hasKaraokeHeader(score) || score.lyrics.length > 0) return;
  const counts = new Map<number | undefined, number>();
  const isSung = (each: Annotation) => wordsOf(each)?.startsWith('@') === false;
  for (const { midiTrack } of score.annotations.filter(isSung))
    counts.set(midiTrack, (counts.get(midiTrack) ?? 0) + 1);
  // Other tracks may have remarks.
  const words = [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
  const isLyric = (each: Annotation) => isSung(each) && each.midiTrack === words;
  score.lyrics = score.annotations
    .filter(isLyric)
    .map(({ annotation, group: _group, ...place }) => ({ ...place, text: annotation as string }));
  score.annotations = score.annotations.filter((each) => !isLyric(each));
  score.midi!.isKaraoke = true;
  const [title, ...creators] = karaokeTitles(score);
  if (title === undefined) return;
  // The first track's name is seldom more than "Soft Karaoke".
  if (score.metadata.title !== undefined)
    score.annotations.unshift({ time: 0, annotation: score.metadata.title, group: 'trackName' });
  Object.assign(score.metadata, { title }, creators.length > 0 && { creators });
}

/** Gives the score the header of a `.kar` file, if it has none. */
export function asKaraoke(score: Score): Score {
  if (hasKaraokeHeader(score)) return score;
  const { title = '', creators = [] } = score.metadata;
  const lines = ['@KMIDI KARAOKE FILE', ...[title, ...creators].map((text) => `@T${text}`)];
  const header = lines.map((annotation) => ({ time: 0, annotation, group: 'text' }));
  return {
    ...score,
    annotations: [...header, ...score.annotations],
    midi: { format: 1, ...score.midi, isKaraoke: true },
  };
}
