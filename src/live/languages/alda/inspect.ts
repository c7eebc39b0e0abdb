// An Alda score as data, with the names that Alda's own server gives its fields.
import type { AldaEvaluator } from '../../../score/formats/alda/evaluator.js';
import { aldaInstrumentName } from '../../../score/formats/alda/instruments.js';
import { ATTRIBUTES } from '../../../score/formats/alda/lisp-attributes.js';

export const WORDS = [
  ...Array.from({ length: 128 }, (_, program) => `${aldaInstrumentName(program)}:`),
  'percussion:',
  ...ATTRIBUTES.keys(),
];

export function inspect(topic: string, evaluator: AldaEvaluator): unknown {
  switch (topic) {
    case 'score':
      return evaluator.toScore();
    case 'events':
      return evaluator.syntax.flat();
    case 'ast':
      return {
        type: 'root',
        children: evaluator.syntax.map((events) => ({ type: 'sequence', events })),
      };
    case 'data':
      return dataOf(evaluator);
    default:
      return undefined;
  }
}

function dataOf({ parts, sounds, markers }: AldaEvaluator) {
  const idOf = (index: number) => `part${String(index + 1).padStart(3, '0')}`;
  return {
    parts: Object.fromEntries(
      parts.map(({ name, instrument, time }, index) => [
        idOf(index),
        { id: idOf(index), name, 'stock-instrument': instrument, 'current-offset': time },
      ]),
    ),
    'current-parts': parts.flatMap(({ isCurrent }, index) => (isCurrent ? idOf(index) : [])),
    markers: Object.fromEntries(markers),
    events: sounds.map((sound) => ({
      part: idOf(sound.part),
      'midi-channel': sound.channel,
      'midi-note': sound.pitch,
      offset: sound.time,
      duration: sound.duration,
      'audible-duration': sound.audible,
      volume: sound.volume,
      'track-volume': sound.trackVolume,
      panning: sound.panning,
    })),
  };
}
