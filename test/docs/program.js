// Turns a page's JavaScript into one module, in which each line has the number that it has on the page.
import { inspect } from 'node:util';
import * as assert from 'uvu/assert';

const IMPORT = /^import \{([^}]*)\} from '([^']+)';/gm;
/** `expression; // → value` says what the expression gives. */
const RESULT = /^( *)(.+); \/\/ → (.+)$/gm;

/** Like an import statement, it refuses a name that the module lacks. */
export async function exportsOf(loading, names) {
  const module = await loading;
  for (const name of names) assert.ok(name in module, `${name} is not exported`);
  return module;
}

/** A text that ends in … gives only the start. */
export function expectResult(actual, expected) {
  if (typeof expected === 'string' && expected.endsWith('…')) {
    assert.is(`${actual.slice(0, expected.length - 1)}…`, expected);
  } else {
    assert.equal(actual, expected, `it gives ${inspect(actual)}, and not ${inspect(expected)}`);
  }
}

/** A block that is not to run still has to parse, and its imports to load. */
function statementsOf(code, isRun) {
  const imports = [...code.matchAll(IMPORT)].map(([, list, from]) => {
    const names = list.match(/\w+/g);
    return `const { ${names.join(', ')} } = await exportsOf(import('${from}'), ${JSON.stringify(names)});`;
  });
  const rest = code
    .replace(IMPORT, (statement) => statement.replace(/./g, ''))
    .replace(RESULT, '$1expectResult($2, $3);');
  return `${imports.join(' ')}${isRun ? '' : ' if (false) {'}\n${rest}${isRun ? '' : '}'}`;
}

/**
 * Each block's scope lies inside that of the one before, so it sees the earlier names and may declare them anew.
 * The module's `run` takes the names that the page assumes.
 */
export function programOf(blocks, names, isRun) {
  let source = `import { expectResult, exportsOf } from ${JSON.stringify(import.meta.url)};`;
  source += 'const console = { log() {}, warn() {}, error() {} };';
  source += `export async function run({ ${names.join(', ')} }) {`;
  for (const block of blocks) {
    source += '\n'.repeat(block.line - source.split('\n').length);
    source += `{ ${statementsOf(block.code, isRun(block))}`;
  }
  return `${source}${'}'.repeat(blocks.length + 1)}\n`;
}
