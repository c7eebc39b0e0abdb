// The JSON and YAML that MusPy saves. This only renames: whatever is wrong is left for validation to name.
import type { Problems } from '../../problems.js';

type Fields = Record<string, unknown>;

const USUAL_RESOLUTION = 24;
/** Fifths above C of the tonic of each mode that has no sharps. */
const MODES: Fields = {
  lydian: -1,
  major: 0,
  ionian: 0,
  mixolydian: 1,
  dorian: 2,
  minor: 3,
  aeolian: 3,
  phrygian: 4,
  locrian: 5,
};
const NAMES = new Map(
  Object.entries({
    key_signatures: 'keySignatures',
    time_signatures: 'timeSignatures',
    source_filename: 'sourceFilename',
    source_format: 'sourceFormat',
    is_drum: 'isDrum',
    pitch_str: 'name',
    pitches_str: 'names',
    lyric: 'text',
  }),
);

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export function isMusPy(document: Fields): boolean {
  const tracks = listOf(document.tracks);
  const parts = [document, document.metadata, tracks[0], listOf(document.lyrics)[0]].filter(
    isFields,
  );
  return parts.some((part) =>
    Object.keys(part).some((key) => NAMES.has(key) || key === 'schema_version'),
  );
}

/** With our names, and without MusPy's nulls. */
function renamed(value: unknown): Fields {
  if (!isFields(value)) return value as Fields;
  const given = Object.entries(value).filter(
    ([key, each]) => (each !== null || key === 'annotation') && key !== 'schema_version',
  );
  return Object.fromEntries(given.map(([key, each]) => [NAMES.get(key) ?? key, each]));
}

/** The same for the items of each list. */
function renamedLists(value: unknown): Fields {
  const fields = renamed(value);
  if (!isFields(fields)) return fields;
  return Object.fromEntries(
    Object.entries(fields).map(([key, each]) => [
      key,
      Array.isArray(each) && key !== 'tracks' ? each.map(renamed) : each,
    ]),
  );
}

export function fromMusPy(document: Fields, problems: Problems): unknown {
  const { beats, downbeats, ...score } = renamedLists(document);
  const bars = [
    ...listOf(downbeats),
    ...listOf(beats).flatMap((beat) => (isFields(beat) && beat.is_downbeat ? [beat.time] : [])),
  ];
  if (listOf(beats).length > 0)
    problems.warn("MusPy's list of beats was left out, but for the starts of bars");
  const [markers, annotations] = split(
    score.annotations,
    (each) => each.group === 'marker' && typeof each.annotation === 'string',
  );
  return {
    resolution: USUAL_RESOLUTION,
    ...score,
    metadata: renamed(score.metadata ?? {}),
    keySignatures: listOf(score.keySignatures).flatMap((key) => keyOf(key, problems)),
    barlines: listOf(score.barlines).length > 0 ? score.barlines : bars.map((time) => ({ time })),
    markers: markers.map(({ time, annotation }) => ({ time, text: annotation })),
    annotations,
    tracks: Array.isArray(score.tracks) ? score.tracks.map(trackOf) : score.tracks,
  };
}

function split(list: unknown, test: (each: Fields) => boolean): [Fields[], unknown] {
  const passes = (each: unknown): each is Fields => isFields(each) && test(each);
  return Array.isArray(list)
    ? [list.filter(passes), list.filter((each) => !passes(each))]
    : [[], list];
}

function trackOf(given: unknown): unknown {
  const track = renamedLists(given);
  if (!isFields(track)) return track;
  const [changes, annotations] = split(
    track.annotations,
    (each) => each.group === 'control_change' && isFields(each.annotation),
  );
  const controllers = changes.map(({ time, annotation }) => {
    const { number: controller, value } = annotation as Fields;
    return { time, type: 'controller', controller, value };
  });
  return { ...track, annotations, controllers };
}

/** MusPy may give the signature, the tonic's name or its pitch class. */
function keyOf(key: unknown, problems: Problems): unknown[] {
  if (!isFields(key)) return [key];
  const { root, root_str: name, ...rest } = key;
  if (rest.fifths !== undefined) return [rest];
  const offset =
    typeof rest.mode === 'string' && Object.hasOwn(MODES, rest.mode)
      ? (MODES[rest.mode] as number)
      : 0;
  const [, letter, signs] =
    /^([A-G])(#{0,2}|b{0,2})$/.exec([name, root].find((each) => typeof each === 'string') ?? '') ??
    [];
  if (letter)
    return [
      {
        ...rest,
        fifths:
          'FCGDAEB'.indexOf(letter) - 1 + (signs![0] === 'b' ? -7 : 7) * signs!.length - offset,
      },
    ];
  if (typeof root === 'number') return [{ ...rest, fifths: ((7 * root - offset + 17) % 12) - 5 }];
  problems.warn('a key signature that names no key was left out');
  return [];
}
