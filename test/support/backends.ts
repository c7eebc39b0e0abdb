import { writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { runProgram } from './processes.ts';
import { scratch } from './scratch.ts';

/**
 * Runs a function in a new process on one backend, and gives its result. It is passed as text, so it
 * sees only its arguments: the exports of `groovelog/audio` and `groovelog`, and `input`.
 */
export function onBackend(GROOVELOG_BACKEND, source, input, env = {}) {
  const path = scratch('input');
  writeFileSync(path, serialize(input));
  const program = `
    import { readFileSync } from 'node:fs';
    import { deserialize, serialize } from 'node:v8';
    const library = { ...(await import('groovelog')), ...(await import('groovelog/audio')) };
    const result = await (${source})(library, deserialize(readFileSync(process.argv[1])));
    console.log(serialize(result).toString('base64'));`;
  const { status, stdout, stderr } = runProgram(program, [path], { GROOVELOG_BACKEND, ...env });
  if (status !== 0 || stderr !== '') throw new Error(`the program gave ${status}: ${stderr}`);
  return deserialize(Buffer.from(stdout, 'base64'));
}
