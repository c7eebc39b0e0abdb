// A language's worker: it holds one interpreter, and answers questions about it.
import type { MessagePort } from 'node:worker_threads';
import { GroovelogError, quote, reasonOf } from '../../errors.js';
import { SourceError } from '../../score/source.js';
import type { Interpreter } from '../language.js';
import { MAX_LOOP_EVENTS } from '../limits.js';
import { ParameterValues } from '../parameter-values.js';
import { findLanguage } from '../registry.js';
import { PhraseStage, type StageSetting } from '../stage.js';
import type { Circumstances, LanguageData, Question, Reply } from './protocol.js';

export function serveLanguage(
  { liveLanguage, module, values }: LanguageData,
  port: MessagePort,
): void {
  const shared = new ParameterValues(values);
  let interpreter: Interpreter;

  function stageOf({ source, tempo, seed, parameters }: Circumstances, more: StageSetting) {
    const read = () =>
      parameters.map(({ slot, ...info }) =>
        slot === undefined ? info : { ...info, value: shared.get(slot) },
      );
    return new PhraseStage({ source, tempo, seed, parameters: read, ...more });
  }

  async function create(): Promise<Interpreter> {
    await import(module);
    const language = findLanguage(liveLanguage);
    if (language) return language.create();
    const message = `${quote(module)} does not register ${quote(liveLanguage)} when it is imported`;
    throw new GroovelogError('not_found', message);
  }

  async function answer(question: Question): Promise<unknown> {
    switch (question.type) {
      case 'create':
        interpreter = await create();
        return { isAtomic: interpreter.isAtomic === true };
      case 'evaluate': {
        const stage = stageOf(question, { remote: question.remote });
        await interpreter.evaluate(question.code, stage);
        return { phrase: stage.phrase, isLooping: interpreter.isLooping === true };
      }
      case 'loop': {
        const beats = [];
        for (const beat of question.beats) {
          const seed = `${question.seed}/${beat}`;
          const stage = stageOf(question, { seed, maxEvents: MAX_LOOP_EVENTS });
          await interpreter.loop?.(beat, stage);
          beats.push(
            stage.phrase.events.filter(({ type }) => type === 'note' || type === 'message'),
          );
        }
        return beats;
      }
      case 'words':
        return [...(interpreter.words?.() ?? [])];
      case 'inspect':
        return interpreter.inspect?.(question.topic);
    }
  }

  port.on('message', (question: Question) => {
    answer(question)
      .then((value) => port.postMessage({ value } satisfies Reply))
      .catch((error: unknown) => port.postMessage(refusalOf(error)));
  });
}

/** Whatever a user's language throws is its verdict on the code, and no bug of this library. */
function refusalOf(error: unknown): Reply {
  if (!(error instanceof GroovelogError))
    return { failure: { code: 'invalid_argument', message: reasonOf(error) } };
  const place =
    error instanceof SourceError ? { line: error.line, column: error.column } : undefined;
  return { failure: { code: error.code, message: error.message }, place };
}
