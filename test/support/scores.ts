import { readdirSync } from 'node:fs';
import { listNotes, validateScore } from 'groovelog/score';
import { tuplesOf } from './corpus.ts';
import { OPENMSX } from './needs.ts';

export const openmsxFiles = () =>
  readdirSync(OPENMSX)
    .filter((name) => name.endsWith('.mid'))
    .map((name) => `${OPENMSX}/${name}`);

/** A track's fields with notes from `[time, duration, pitch, velocity?]`. */
export const part = (notes, fields = {}) => ({
  ...fields,
  notes: notes.map(([time, duration, pitch, velocity]) => ({ time, duration, pitch, velocity })),
});

export const scoreOf = (tracks, fields = {}) => validateScore({ resolution: 4, ...fields, tracks });

export const heard = (score, unit = 'seconds') => tuplesOf(listNotes(score), unit);

/** A score that has some of everything. */
export const richScore = () =>
  scoreOf(
    [
      part(
        [
          [0, 4, 60, 80],
          [4, 2, 64, 70],
          [8, 8, 67, 90],
        ],
        {
          name: 'Flöte',
          program: 73,
          controllers: [
            { time: 0, type: 'controller', controller: 7, value: 90 },
            { time: 5, type: 'pitchBend', value: -300 },
            { time: 6, type: 'program', program: 40 },
            { time: 7, type: 'controller', controller: 7, value: 30 },
          ],
          lyrics: [
            { time: 0, text: 'Hel-' },
            { time: 4, text: 'lo' },
            { time: 8, text: '世界' },
          ],
        },
      ),
      part(
        [
          [0, 1, 36],
          [8, 1, 38],
        ],
        { name: 'Kit', isDrum: true },
      ),
      part(
        [
          [2, 12, 48, 50],
          [2, 12, 48, 50],
        ],
        { name: 'Bass', program: 32 },
      ),
    ],
    {
      metadata: { title: 'A "title": #1', copyright: '© nobody' },
      tempos: [
        { time: 0, qpm: 100 },
        { time: 6, qpm: 150 },
      ],
      keySignatures: [{ time: 0, fifths: -1, mode: 'minor' }],
      timeSignatures: [{ time: 0, numerator: 3, denominator: 4 }],
      markers: [{ time: 8, text: 'B' }],
      annotations: [{ time: 0, annotation: 'Dm7/A', group: 'chord' }],
      end: 20,
    },
  );
