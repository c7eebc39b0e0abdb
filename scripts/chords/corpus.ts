// Reads the labelled songs, and scores answers against them.
import { readFileSync } from 'node:fs';
import { readScore } from 'groovelog/score';
import { keyName, pitchClass } from '#src/score/analysis/chords/names.js';
import { ScoreClock } from '#src/score/timing.js';

/** The songs of one split, as examples. A label's key is that of the file's signature. */
export async function readSplit(folder, split) {
  const expected = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'));
  const songs = [];
  for (const name of Object.keys(expected).sort()) {
    const song = expected[name];
    if (song.split !== split) continue;
    const score = await readScore(`${folder}/${name}`);
    const clock = new ScoreClock(score);
    const labels = song.labels.map(([start, end, label], i) => {
      const middle = clock.ticksAt((start + end) / 2);
      const signature =
        score.keySignatures.findLast(({ time }) => time <= middle) ?? score.keySignatures[0];
      return { start, end, label, bass: song.basses[i], key: signature && keyOf(signature) };
    });
    songs.push({ score, labels });
  }
  return songs;
}

export const keyOf = ({ fifths, mode }) =>
  keyName(mode === 'minor' ? 12 + pitchClass(7 * fifths + 9) : pitchClass(7 * fifths));

const MEASURES = {
  root: (a, b) => a.label.split(':')[0] === b.label.split(':')[0],
  quality: (a, b) => a.label.split(':')[1] === b.label.split(':')[1],
  chord: (a, b) => a.label === b.label,
  bass: (a, b) => a.bass === b.bass,
  all: (a, b) => a.label === b.label && a.bass === b.bass,
  key: (a, b) => a.key === b.key,
};

/** The percentage of labelled time that is right, averaged over songs. `X` is not scored. */
export function accuracy(songs, answers) {
  const measure = (agree) => (song, i) => {
    let [right, total] = [0, 0];
    for (const truth of song.labels.filter(({ label }) => label !== 'X')) {
      total += truth.end - truth.start;
      for (const answer of answers[i]) {
        const overlap = Math.min(truth.end, answer.end) - Math.max(truth.start, answer.start);
        if (overlap > 0 && agree(truth, answer)) right += overlap;
      }
    }
    return (100 * right) / total / songs.length;
  };
  return Object.fromEntries(
    Object.entries(MEASURES).map(([name, agree]) => [
      name,
      songs.map(measure(agree)).reduce((a, b) => a + b),
    ]),
  );
}
