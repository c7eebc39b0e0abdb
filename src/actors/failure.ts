import { asGroovelogError, type ErrorCode, GroovelogError } from '../errors.js';

/** A GroovelogError in a form that survives being posted. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export function failureOf(error: unknown): Failure {
  const { code, message } = asGroovelogError(error);
  return { code, message };
}

export const errorOf = ({ code, message }: Failure) => new GroovelogError(code, message);
