import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { GroovelogError, quote, reasonOf } from '../errors.js';
import { fileError } from '../files/file-error.js';
import type { Score } from '../score/model.js';
import { printText } from './output.js';

export interface CodeFlags {
  seed?: number;
  timeLimit?: number;
  beats?: number;
  languageModule?: string[];
}

/** Runs a file if it is live code, by its extension or by `from`. What it prints goes to standard error. */
export async function scoreOfCode(
  path: string,
  flags: CodeFlags & { from?: string; encoding?: string },
  options: { signal?: AbortSignal; onWarning: (message: string) => void },
): Promise<Score | undefined> {
  const { from, beats, encoding } = flags;
  const settings = await codeOptionsOf(flags);
  const language = (await import('../live/registry.js')).codeLanguageOf(path, from);
  if (language === undefined) return undefined;
  const onOutput = (text: string) => printText(text, process.stderr);
  const { runCodeFile } = await import('../live/render.js');
  return runCodeFile(path, { ...settings, ...options, language, beats, encoding, onOutput });
}

/** Loads the users' languages, and gives the options that running code takes. */
export async function codeOptionsOf({ seed, timeLimit, languageModule = [] }: CodeFlags) {
  await import('../live/languages/index.js');
  for (const path of languageModule) {
    await stat(path).catch((error: unknown) => {
      throw fileError(error, 'read', path);
    });
    await import(pathToFileURL(resolve(path)).href).catch((cause: unknown) => {
      throw new GroovelogError(
        'invalid_argument',
        `cannot load ${quote(path)}: ${reasonOf(cause)}`,
        { cause },
      );
    });
  }
  return { seed, timeLimitMs: timeLimit && Math.max(1, 1000 * timeLimit) };
}
