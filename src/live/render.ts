// Runs a piece of live code by itself, with no clock and no project, and gives its score.
import { basename } from 'node:path';
import * as v from 'valibot';
import { GroovelogError, quote } from '../errors.js';
import { nameOfFile, readText } from '../files/text.js';
import { jobFields } from '../jobs/job-schemas.js';
import { scoreOf } from '../mix/score/from-rows.js';
import { endOf as endOfScore } from '../score/make.js';
import type { Score } from '../score/model.js';
import { WARNING_OPTIONS, type WarningOptions } from '../score/options.js';
import { fields, filePath, integer, parse, text } from '../validate.js';
import './languages/index.js';
import { LOOP_BEATS, MAX_EVENTS, MAX_STAGE_BEATS, USUAL_TEMPO } from './limits.js';
import { parseCode, runFields } from './options.js';
import { ParameterValues } from './parameter-values.js';
import { endOf, type LiveEvent } from './phrase.js';
import { shifted } from './place.js';
import { entrySeed, loopSeed } from './random.js';
import { Notation, releases } from './record/notation.js';
import { codeLanguageOf, languageNamed, languageOfPath, listLanguages } from './registry.js';
import { Runner } from './runner.js';

/** What `runCode` takes. */
export interface RunCodeOptions extends WarningOptions {
  /** How long a loop is. The default is 16. */
  beats?: number;
  /** Decides every random number. The default is 1, as in a session. */
  seed?: number;
  /** How long the code may run. The default is 10,000. */
  timeLimitMs?: number;
  signal?: AbortSignal;
  /** Given what the code prints. */
  onOutput?: (text: string) => void;
}

/** What `runCodeFile` takes. */
export interface RunCodeFileOptions extends RunCodeOptions {
  /** The default goes by the extension. */
  language?: string;
  /** For a file with no byte-order mark. */
  encoding?: string;
}

const OPTIONS = fields({
  ...WARNING_OPTIONS.entries,
  ...runFields,
  beats: v.optional(integer(1, MAX_STAGE_BEATS), LOOP_BEATS),
  signal: jobFields.signal,
  onOutput: WARNING_OPTIONS.entries.onWarning,
});
const FILE_OPTIONS = fields({
  ...OPTIONS.entries,
  language: v.optional(text(1, 64)),
  encoding: v.optional(text(1, 64)),
});

/** The score of code in any live language. It runs in a worker, with no parameters, and makes no sound. */
export async function runCode(
  code: string,
  language: string,
  options: RunCodeOptions = {},
): Promise<Score> {
  return run(
    code,
    parse(text(1, 64), language, 'the language'),
    parse(OPTIONS, options, 'runCode options'),
  );
}

/** The same for a file. */
export async function runCodeFile(path: string, options: RunCodeFileOptions = {}): Promise<Score> {
  const checked = parse(FILE_OPTIONS, options, 'runCodeFile options');
  const language = checked.language ?? languageOfPath(parse(filePath, path, 'the file'))?.name;
  if (language === undefined) {
    const known = listLanguages().flatMap(({ extensions = [] }) => extensions);
    throw new GroovelogError(
      'unsupported',
      `the extension of ${quote(path)} is none of ${known.join(', ')}`,
    );
  }
  const score = await run(await readText(path, checked), language, checked, nameOfFile(path));
  if (path !== '-') score.metadata.sourceFilename = basename(path);
  return score;
}

export async function readScoreOrCode(path: string, options: RunCodeOptions): Promise<Score> {
  if (codeLanguageOf(path)) return runCodeFile(path, options);
  return (await import('../score/files.js')).readScore(path, { onWarning: options.onWarning });
}

async function run(
  code: string,
  name: string,
  options: v.InferOutput<typeof OPTIONS>,
  source?: string,
): Promise<Score> {
  const { seed, timeLimitMs, signal, beats, onOutput, onWarning = () => {} } = options;
  const language = languageNamed(name);
  const runner = new Runner(language, {
    values: new ParameterValues().buffer,
    timeLimitMs,
    history: () => [],
    warn: onWarning,
  });
  try {
    const seen = { source, tempo: USUAL_TEMPO, parameters: [] };
    const step = {
      type: 'evaluate',
      ...seen,
      code: parseCode(code),
      seed: entrySeed(seed, 0),
    } as const;
    const { phrase, isLooping } = await runner.evaluate(step, { signal });
    if (phrase.output !== '') onOutput?.(phrase.output);
    for (const command of new Set(phrase.requests.map(({ command }) => command)))
      onWarning(`${source ?? 'the code'} asks for :${command}, which only a live session does`);
    const { events } = phrase;
    const tempo = events.findLast((event) => event.type === 'tempo')?.bpm ?? USUAL_TEMPO;
    for (let from = 0; isLooping && from < beats; from += LOOP_BEATS) {
      const asked = Array.from({ length: Math.min(LOOP_BEATS, beats - from) }, (_, i) => from + i);
      const answers = await runner.ask(
        { type: 'loop', ...seen, tempo, beats: asked, seed: loopSeed(seed) },
        signal,
      );
      events.push(...answers.flatMap((answer, i) => shifted(answer, from + i)));
      if (events.length > MAX_EVENTS)
        throw new GroovelogError(
          'out_of_range',
          `${beats} beats are over the limit of ${MAX_EVENTS} notes and messages`,
        );
    }
    return scoreOfEvents(
      isLooping ? [...events, { type: 'end', at: beats }] : events,
      language.name,
      onWarning,
    );
  } finally {
    await runner.close();
  }
}

function scoreOfEvents(
  events: LiveEvent[],
  language: string,
  warn: (message: string) => void,
): Score {
  let rails = 0;
  const notation = new Notation(
    { held: [], tracks: [] },
    () => undefined,
    () => rails++,
  );
  const end = events.reduce((end, event) => Math.max(end, endOf(event)), 0);
  const notes = [
    ...notation.write(events, language),
    ...notation.write(releases(notation.held, end), language),
  ];
  const score = scoreOf({ mix: [], notes, kv: Object.fromEntries(notation.keys) }, warn);
  const ticks = Math.round(end * score.resolution);
  return {
    ...score,
    metadata: { sourceFormat: language },
    ...(ticks > endOfScore(score) && { end: ticks }),
  };
}
