import { GroovelogError, quote, reasonOf } from '../errors.js';

const REASONS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EEXIST: 'something else is already there',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  ENAMETOOLONG: 'the name is too long',
};

/** The system's name for a failure, such as `ENOENT`. */
export function errnoOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Restates a failed file operation as `cannot <verb> "<path>": <why>`. */
export function fileError(error: unknown, verb: string, path: string): GroovelogError {
  if (error instanceof GroovelogError) return error;
  const errno = errnoOf(error) ?? '';
  return new GroovelogError(
    errno === 'ENOENT' || errno === 'ENOTDIR' ? 'not_found' : 'io_error',
    `cannot ${verb} ${quote(path)}: ${REASONS[errno] ?? reasonOf(error)}`,
    { cause: error },
  );
}

/** Like `fileError` for a failed system call. Anything else, such as a cancellation, stays as it is. */
export function restated(error: unknown, verb: string, path: string): unknown {
  return error instanceof Error && 'syscall' in error ? fileError(error, verb, path) : error;
}
