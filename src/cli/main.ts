#!/usr/bin/env node
// Exit status: 0 success, 1 failure, 2 wrong usage, 130 interrupted.
import { CommanderError } from 'commander';
import { GroovelogError } from '../errors.js';
import { errnoOf } from '../files/file-error.js';
import { complain, Interrupted, warn } from './output.js';
import { makeProgram } from './program.js';

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error) => {
  if (errnoOf(error) === 'EPIPE') return;
  warn(`cannot write the output: ${error.message}`);
  process.exitCode = 1;
});

try {
  await makeProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Interrupted) {
    warn('interrupted');
    process.exitCode = 130;
  } else if (error instanceof GroovelogError && error.code !== 'internal_error') {
    complain(error.message);
    process.exitCode = 1;
  } else {
    // Only a bug shows a stack.
    throw error;
  }
}
