// Turns a page's JavaScript into one module, in which each line has the number that it has on the page.
import { inspect } from 'node:util';
import * as assert from 'uvu/assert';

const IMPORT = /^import \{([^}]*)\} from '([^']+)';/gm;
/** `expression; // → value` says what the expression gives. */
const RESULT = /^( *)(.+); \/\/ → (.+)$/;

/** Like an import statement, it refuses a name that the module lacks. */
export async function exportsOf(loading, names) {
  const module = await loading;
  for (const name of names) assert.ok(name in module, `${name} is not exported`);
  return module;
}

/** A text that ends in … gives only the start. */
function expectResult(actual, expected) {
  if (typeof expected === 'string' && expected.endsWith('…')) {
    assert.is(`${actual.slice(0, expected.length - 1)}…`, expected);
  } else {
    assert.equal(actual, expected, `it gives ${inspect(actual)}, and not ${inspect(expected)}`);
  }
}

/** Notes which results are compared, so that one in a callback that is never called is missed. */
export function resultChecker(lines) {
  const waiting = new Set(lines);
  return {
    check(line, actual, expected) {
      waiting.delete(line);
      expectResult(actual, expected);
    },
    finish: () =>
      assert.is(waiting.size, 0, `nothing checked the result on line ${[...waiting].join()}`),
  };
}

/** The page's lines that show a result, whether or not in the form that can be checked. */
const resultLinesOf = ({ code, line }) =>
  code.split('\n').flatMap((text, index) => (text.includes('→') ? [line + 1 + index] : []));

/** A block that is not to run still has to parse, and its imports to load. */
function statementsOf({ code, line }, isRun) {
  const imports = [...code.matchAll(IMPORT)].map(([, list, from]) => {
    const names = list.match(/\w+/g);
    return `const { ${names.join(', ')} } = await exportsOf(import('${from}'), ${JSON.stringify(names)});`;
  });
  const rest = code
    .replace(IMPORT, (statement) => statement.replace(/./g, ''))
    .split('\n')
    .map((text, index) => text.replace(RESULT, `$1results.check(${line + 1 + index}, $2, $3);`))
    .join('\n');
  return `${imports.join(' ')}${isRun ? '' : ' if (false) {'}\n${rest}${isRun ? '' : '}'}`;
}

/**
 * Each block's scope lies inside that of the one before, so it sees the earlier names and may declare them anew.
 * The module's `run` takes the names that the page assumes.
 */
export function programOf(blocks, names, isRun) {
  let source = `import { exportsOf, resultChecker } from ${JSON.stringify(import.meta.url)};`;
  source += 'const console = { log() {}, warn() {}, error() {} };';
  source += `const results = resultChecker([${blocks.filter(isRun).flatMap(resultLinesOf).join()}]);`;
  source += 'export async function run(names) { let isAtEnd = false;';
  source += `await (async ({ ${names.join(', ')} }) => {`;
  for (const block of blocks) {
    source += '\n'.repeat(block.line - source.split('\n').length);
    source += `{ ${statementsOf(block, isRun(block))}`;
  }
  source += `isAtEnd = true; ${'}'.repeat(blocks.length)}})(names);`;
  return `${source} if (!isAtEnd) throw new Error('the code returns early'); results.finish(); }\n`;
}
