// What passes between a session and a language's worker: one question, and then its answer.
import type { Failure } from '../../actors/failure.js';
import type { ParameterInfo } from '../language.js';
import type { LiveEvent, Phrase } from '../phrase.js';

export interface LanguageData {
  readonly liveLanguage: string;
  readonly module: string;
  readonly values: SharedArrayBuffer;
}

/** With a slot, its value is the one in shared memory. */
export type ParameterRef = ParameterInfo & { readonly slot?: number };

export interface Circumstances {
  readonly source?: string;
  readonly tempo: number;
  readonly seed: string;
  readonly parameters: readonly ParameterRef[];
}

export interface Questions {
  /** Puts a new interpreter in the place of the last. */
  create: { answer: { isAtomic: boolean } };
  evaluate: {
    with: Circumstances & { code: string; remote?: boolean };
    answer: { phrase: Phrase; isLooping: boolean };
  };
  /** Each beat's events count from that beat. */
  loop: { with: Circumstances & { beats: readonly number[] }; answer: LiveEvent[][] };
  words: { answer: string[] };
  inspect: { with: { topic: string }; answer: unknown };
}

export type Question = {
  [Type in keyof Questions]: { type: Type } & (Questions[Type] extends { with: infer With }
    ? With
    : unknown);
}[keyof Questions];

export type AnswerTo<Q extends Question> = Questions[Q['type']]['answer'];

export type Reply =
  { value: unknown } | { failure: Failure; place?: { line: number; column: number } };
