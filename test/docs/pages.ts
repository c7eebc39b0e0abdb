// Reads the manual: its pages, their prose and their fenced blocks.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/processes.js';

const FENCE = /^```(\w*)\n(.*?)^```$/gms;

export const readPage = (path) => parsePage(path, readFileSync(join(ROOT, path), 'utf8'));

export function parsePage(path, source) {
  const text = source.replaceAll('\r\n', '\n');
  const blocks = [...text.matchAll(FENCE)].map(({ 1: language, 2: code, index }) => {
    const line = text.slice(0, index).split('\n').length;
    return { language, code, line, place: `${path}:${line}` };
  });
  return { path, blocks, prose: text.replace(FENCE, '') };
}

export const PAGES = [
  'README.md',
  'ARCHITECTURE.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map(readPage);

const JAVASCRIPT = /^\s*(import .* from |(const|let|await) )|require\(/m;

/** Where a page has code that would not be run: under another label, or in a fence that is not read. */
export const hiddenCodeOf = ({ path, blocks, prose }) => [
  ...blocks
    .filter(({ language }) => language !== 'js')
    .filter(
      ({ language, code }) =>
        /^([cm]?[jt]sx?|\w+script|node)$/i.test(language) || JAVASCRIPT.test(code),
    )
    .map(({ place }) => place),
  ...(prose.match(/^.*(```|~~~).*$|^( {4}|\t)\s*(import|const|let|await) .*$/gm) ?? []).map(
    (line) => `${path}: ${line}`,
  ),
];

export const blocksIn = (...languages) =>
  PAGES.flatMap(({ blocks }) => blocks).filter(({ language }) => languages.includes(language));
