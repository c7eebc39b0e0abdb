// Makes a score of a tune that has been read.
import { byTime, DRUM_CHANNEL, emptyScore, endOf, sortLists } from '../../make.js';
import type { Score, ScoreTrack, Timed } from '../../model.js';
import type { Budget } from './limits.js';
import { Performer } from './performer.js';
import { isDrum, soundingFifths } from './pitch.js';
import { resolutionOf } from './resolution.js';
import { sectionsOf } from './route.js';
import type { Tune } from './tune.js';
import type { Voice } from './voice.js';
import { barLength, lengthOf, type Setting } from './written.js';

export function assemble(tune: Tune, budget: Budget, offset: number): Score {
  const { source, defaults } = tune;
  const voices = [...tune.voices.values()];
  const staves = voices.map(({ staff }) => staff.spans);
  const sections = sectionsOf(tune, staves, budget);
  budget.spend(voices.length * tune.controls.length, offset);

  const score = emptyScore(resolutionOf(staves, source));
  score.metadata = { ...tune.fileMetadata, ...tune.metadata };
  if (defaults.tempo) score.tempos.push({ time: 0, qpm: defaults.tempo.qpm });
  if (tune.tempoWords)
    score.annotations.push({ time: 0, annotation: tune.tempoWords, group: 'text' });

  const performers = voices.map(() => new Performer(score, defaults.tempo, source));
  let end = 0;
  for (const section of sections) {
    const start = end;
    for (const [i, spans] of section.entries())
      end = Math.max(end, performers[i]!.play(spans, start));
  }
  for (const [i, performer] of performers.entries()) {
    if (staves[i]!.some((span) => lengthOf(span) > 0))
      score.tracks.push(trackOf(performer, voices[i]!, score.tracks.length, tune));
    warnOfVerses(performer, voices[i]!, tune);
  }
  if (score.tracks.length === 0) source.warn('the tune has no music', offset);

  const sounding = performers.filter(({ played }) => played.length > 0);
  addSignatures(score, sounding, defaults);
  addBarlines(score, sounding);
  score.tempos = changesOf(score.tempos, ({ qpm }) => qpm);
  // Each voice may have the same label.
  score.markers = [...new Map(score.markers.map((it) => [`${it.time} ${it.text}`, it])).values()];
  if (end > endOf(score)) score.end = end;
  return sortLists(score);
}

function trackOf(
  { track, firstSetting }: Performer,
  voice: Voice,
  index: number,
  tune: Tune,
): ScoreTrack {
  const setting = firstSetting ?? voice.setting;
  // An identifier such as `Alto` is a name too.
  const name = voice.name ?? (/^[A-Za-z]{3,}/.test(voice.id) ? voice.id : undefined);
  if (name) track.name = name;
  track.isDrum = isDrum(setting);
  if (setting.channel !== undefined) track.channel = setting.channel;
  // abc2midi gives the voices their channels in order.
  const channel = setting.channel ?? (index < DRUM_CHANNEL ? index : index + 1);

  const start = track.notes.sort(byTime)[0]?.time ?? Infinity;
  const opening = [...tune.controls, ...voice.controls].map((control) => ({ ...control }));
  const controls = [...opening, ...track.controllers].sort(byTime);
  track.program = tune.channelPrograms.get(channel) ?? 0;
  track.controllers = controls.filter((control) => {
    if (control.type !== 'program' || control.time > start) return true;
    track.program = control.program;
    return false;
  });
  return track;
}

function warnOfVerses({ verses }: Performer, { staff }: Voice, { source }: Tune): void {
  const unsung = staff.spans.find((span) =>
    [...(span.verses?.keys() ?? [])].some((it) => !verses.has(it)),
  );
  if (unsung)
    source.warn('there are more verses than passes, and the rest were left out', unsung.offset);
}

/** The metres are those of the first voice, and the keys those of the first that has pitches. */
function addSignatures(score: Score, performers: readonly Performer[], defaults: Setting): void {
  const pitched = performers.find(({ track }) => !track.isDrum) ?? performers[0];
  const settingsOf = (performer?: Performer) =>
    performer?.settings ?? [{ time: 0, setting: defaults }];
  const keys = settingsOf(pitched).map(({ time, setting }) => ({
    time,
    fifths: soundingFifths(setting),
    ...(setting.key.mode && { mode: setting.key.mode }),
  }));
  score.keySignatures = changesOf(keys, ({ fifths, mode }) => `${fifths} ${mode}`);
  // `K:none` throughout says nothing.
  if (keys.every(({ fifths, mode }) => fifths === 0 && !mode)) score.keySignatures = [];

  const metres = settingsOf(performers[0]).flatMap(({ time, setting: { metre } }) =>
    metre ? [{ time, ...metre }] : [],
  );
  score.timeSignatures = changesOf(metres, (it) => `${it.numerator}/${it.denominator}`);
}

/** Those of the first voice, and of the others where it has ended. */
function addBarlines({ barlines, resolution }: Score, performers: readonly Performer[]): void {
  let covered = 0;
  for (const { played } of performers) {
    let barStart = 0;
    for (const [i, { span, time, duration }] of played.entries()) {
      const before = played[i - 1]?.span;
      const metre = span.layers[0]!.find((item) => item.kind === 'sound')?.setting.metre;
      // A repeat sign, an ending or a double bar may stand inside a bar, before a pickup.
      const isAtSign =
        before?.closesRepeat || before?.endsSection || span.opensRepeat || span.ending;
      const fillsBar =
        metre && time + duration - barStart === Math.round(barLength(metre) * resolution);
      if (before && (span.isContinuation || (isAtSign && fillsBar))) continue;
      barStart = time;
      if (time >= covered) barlines.push({ time });
    }
    covered = Math.max(covered, played.at(-1)!.time + played.at(-1)!.duration);
  }
}

/** The last at each time, where it differs from the one before. */
function changesOf<T extends Timed>(events: T[], valueOf: (event: T) => string | number): T[] {
  const lasts = events.sort(byTime).filter(({ time }, i) => events[i + 1]?.time !== time);
  return lasts.filter((event, i) => i === 0 || valueOf(event) !== valueOf(lasts[i - 1]!));
}
