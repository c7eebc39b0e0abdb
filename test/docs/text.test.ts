// Checks the manual's links, its names against the API report, and its commands against the command line.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { makeProgram } from '#src/cli/program.js';
import { ROOT } from '../support/processes.js';
import { blocksIn, PAGES, readPage } from './pages.js';

const linksOf = ({ prose }) =>
  [...prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, target]) => target)
    .filter((target) => !/^\w+:/.test(target));

/** As GitHub makes them. */
const anchorsOf = ({ prose }) =>
  [...prose.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const spansOf = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, span]) => span);
const flagsIn = (text) => text.match(/(?<![\w-])--?[a-z][a-z-]*/g) ?? [];
const flagsOf = (command) => command.options.flatMap(({ short, long }) => [short, long]);

const leavesOf = (command) =>
  command.commands.length === 0 ? [command] : command.commands.flatMap(leavesOf);
const nameOf = (command) =>
  command.parent.parent ? `${command.parent.name()} ${command.name()}` : command.name();
const COMMANDS = leavesOf(makeProgram());
const commandOf = (usage) => COMMANDS.find((each) => `${usage} `.startsWith(`${nameOf(each)} `));

/** Why the command line would refuse these words, if it would. Nothing is run. */
function refusalOf(words) {
  const program = makeProgram();
  const quiet = { writeOut() {}, writeErr() {}, outputError() {} };
  program.configureOutput(quiet);
  for (const command of leavesOf(program)) command.configureOutput(quiet).action(() => {});
  try {
    program.parse(words, { from: 'user' });
    return undefined;
  } catch (error) {
    return error.exitCode === 0 ? undefined : error.message;
  }
}

test('every relative link and anchor resolves', () => {
  const broken = PAGES.flatMap((page) =>
    linksOf(page)
      .filter((link) => {
        const [file, anchor] = link.split('#');
        const path = file ? posix.join(posix.dirname(page.path), file) : page.path;
        if (!existsSync(join(ROOT, path))) return true;
        return anchor !== undefined && !anchorsOf(readPage(path)).includes(anchor);
      })
      .map((link) => `${page.path}: ${link}`),
  );
  assert.equal(broken, []);
});

test('the README leads to every page', () => {
  const [readme, ...others] = PAGES;
  const unlisted = others.filter(({ path }) => !linksOf(readme).includes(path));
  assert.equal(
    unlisted.map(({ path }) => path),
    [],
  );
});

/** These also name what belongs to other programs, or to the inside of this one. */
const NOT_OF_THE_API = ['ARCHITECTURE.md', 'docs/performance.md'];
const OF_THE_PLATFORM = ['exit', 'timeStamp'];
/** A method that is called, an Observable, or a name in camelCase that is no `thisOrThat`. */
const API_NAME =
  /(?<=\w\.)[a-z]\w*(?=\()|\b[a-z]\w*\$|(?<![\w-])[a-z]+(?:(?!Or[A-Z])[A-Z][a-z]+)+\b/g;

test('the calls and options that a page names are in the API', () => {
  const reports = readdirSync(join(ROOT, 'api')).map((name) =>
    readFileSync(join(ROOT, 'api', name)),
  );
  const known = new Set(reports.join('\n').match(/\w+\$?/g));
  const unknown = PAGES.filter(({ path }) => !NOT_OF_THE_API.includes(path)).flatMap(
    ({ path, prose }) => {
      // There the first cell of a row is PDJE's.
      const text = path === 'docs/pdje.md' ? prose.replace(/^\|[^|]*/gm, '') : prose;
      const names = spansOf(text).flatMap((span) => span.match(API_NAME) ?? []);
      return names
        .filter((name) => !known.has(name) && !OF_THE_PLATFORM.includes(name))
        .map((name) => `${path}: ${name}`);
    },
  );
  assert.equal(unknown, []);
});

test('the command line accepts every groovelog line of a shell block', () => {
  const lines = blocksIn('sh', 'console').flatMap(({ code, place }) =>
    [...code.matchAll(/(?:^|npx |[$|&] )groovelog ((?:'[^']*'|[^\n#>|&])*)/gm)].map(([, line]) => ({
      place,
      words: line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'(.*)'$/, '$1')),
    })),
  );
  assert.ok(lines.length > 20);
  assert.match(refusalOf(['undo', 'set', '--all']), /unknown option/);
  for (const { place, words } of lines) {
    const refusal = refusalOf(words);
    assert.is(refusal, undefined, `${place}: groovelog ${words.join(' ')}: ${refusal}`);
  }
});

test('a command that is named in a sentence or a table of commands has those flags', () => {
  const inSentences = PAGES.flatMap(({ prose }) => spansOf(prose))
    .filter((span) => /^groovelog (?!help )[a-z]/.test(span))
    .map((span) => span.replace('groovelog ', ''));
  // A row's first cell is the command, and its last the flags.
  const inRows = [...readPage('docs/cli.md').prose.matchAll(/^\| `([^`]+)`.*\|([^|]*)\|$/gm)].map(
    ([, usage, flags]) => `${usage} ${flags}`,
  );

  for (const usage of [...inSentences, ...inRows]) {
    const command = commandOf(usage);
    assert.ok(command, `there is no such command as ${usage}`);
    for (const flag of flagsIn(usage))
      assert.ok(flagsOf(command).includes(flag), `${nameOf(command)} has no ${flag}`);
  }
  const missing = COMMANDS.filter((each) => !inRows.some((usage) => commandOf(usage) === each));
  assert.equal(missing.map(nameOf), []);
});

test('every flag on the page of commands exists', () => {
  const known = new Set(COMMANDS.flatMap(flagsOf));
  const named = spansOf(readPage('docs/cli.md').prose).flatMap(flagsIn);
  assert.equal(
    named.filter((flag) => !known.has(flag)),
    [],
  );
});

test.run();
