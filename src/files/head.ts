// Telling what a file is by its first bytes.
import { open } from 'node:fs/promises';

/** A file's first bytes. It must not be a pipe, which can be read only once. */
export async function readHead(path: string, length: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Without its zeros, ASCII looks the same in every Unicode encoding. `head` is bytes read as Latin-1. */
export const asciiOf = (head: string): string => head.replaceAll('\0', '');

/** The same, from its first sign on: past a byte-order mark and blank space. */
export const openingOf = (head: string): string => asciiOf(head).replace(/^[\s\x80-\xff]+/, '');
