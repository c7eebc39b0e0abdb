// What a format cannot hold. A writer names the kinds that it drops whole, and is silent about those
// that the score does not have.
import { notesOf } from './make.js';
import type { Annotation, Controller, Score, ScoreTrack } from './model.js';
import type { Problems } from './problems.js';

const sum = ({ tracks }: Score, count: (track: ScoreTrack) => number) =>
  tracks.reduce((total, track) => total + count(track), 0);
const controls = (test: (each: Controller, track: ScoreTrack) => boolean) => (score: Score) =>
  sum(score, (track) => track.controllers.filter((each) => test(each, track)).length);
const remarks = (test: (each: Annotation) => boolean) => (score: Score) =>
  score.annotations.filter(test).length +
  sum(score, ({ annotations }) => annotations.filter(test).length);
const isMix = (each: Controller) =>
  each.type === 'controller' && (each.controller === 7 || each.controller === 10);

const KINDS = {
  title: ({ metadata }) => Number(Boolean(metadata.title)),
  creators: ({ metadata }) => metadata.creators?.length ?? 0,
  copyright: ({ metadata }) => Number(Boolean(metadata.copyright)),
  collection: ({ metadata }) => Number(Boolean(metadata.collection)),
  'key signatures': ({ keySignatures }) => keySignatures.length,
  'time signatures': ({ timeSignatures }) => timeSignatures.length,
  lyrics: (score) => score.lyrics.length + sum(score, ({ lyrics }) => lyrics.length),
  markers: ({ markers }) => markers.length,
  'chord symbols': remarks(({ group }) => group === 'chord'),
  annotations: remarks(({ group }) => group !== 'chord'),
  'sysex messages': ({ messages }) => messages.filter(({ bytes }) => bytes[0] !== 0xff).length,
  'track names': (score) => sum(score, ({ name }) => Number(Boolean(name))),
  'volume and pan': controls(isMix),
  'other controllers': controls((each) => each.type === 'controller' && !isMix(each)),
  'program changes': controls(
    (each, track) => each.type === 'program' && each.time > (track.notes[0]?.time ?? Infinity),
  ),
  'pitch bends': controls((each) => each.type === 'pitchBend' && each.value !== 0),
  aftertouch: controls(({ type }) => type === 'channelPressure' || type === 'keyPressure'),
  'release velocities': (score) =>
    sum(score, (track) => notesOf(track).filter(({ release }) => release !== undefined).length),
} satisfies Record<string, (score: Score) => number>;

export type Kind = keyof typeof KINDS;

/** `format` is its name as people write it. */
export function warnOfLosses(
  score: Score,
  format: string,
  dropped: readonly Kind[],
  problems: Problems,
): void {
  const lost = dropped.flatMap((kind) => {
    const count = KINDS[kind](score);
    return count === 0 ? [] : count === 1 ? [kind] : [`${kind} (${count})`];
  });
  if (lost.length > 0)
    problems.warn(`${format} cannot hold these, which were left out: ${lost.join(', ')}`);
}
