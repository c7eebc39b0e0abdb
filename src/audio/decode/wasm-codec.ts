// The wasm-audio-decoders packages are used for their compiled C alone. Their JavaScript classes
// print on damaged input, can loop for ever, copy every sample three times and load a parser and a
// worker shim. The C entry points are not a public interface, so package.json pins these packages
// exactly, and the tests check every assumption made of them against ffmpeg.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/** An address in an instance's heap. */
export type Pointer = number;

export interface WasmCodec {
  /** 16 MiB, of which only the pages in use are resident. It never grows, so views stay valid. */
  HEAP: ArrayBuffer;
  malloc(bytes: number): Pointer;
  free(pointer: Pointer): void;
}

type Glue = new (host: { getModule(): unknown }) => { instantiate(): { ready: Promise<void> } };
type Compiler = (new () => unknown) & { getModule(glue: Glue): Promise<unknown> };

const compiled = new Map<string, Promise<{ Glue: Glue; module: unknown }>>();

async function compile(packageName: string) {
  const entry = createRequire(import.meta.url).resolve(packageName);
  const common = createRequire(entry).resolve('@wasm-audio-decoders/common');
  const [Glue, Compiler] = await Promise.all([
    importBeside<Glue>(entry, 'src/EmscriptenWasm.js'),
    importBeside<Compiler>(common, 'src/WASMAudioDecoderCommon.js'),
  ]);
  // Both define their static members, the code among them, when first constructed.
  new Compiler();
  new Glue({ getModule: () => undefined });
  return { Glue, module: await Compiler.getModule(Glue) };
}

async function importBeside<T>(entry: string, path: string): Promise<T> {
  return ((await import(new URL(path, pathToFileURL(entry)).href)) as { default: T }).default;
}

/**
 * A fresh instance with a heap of its own, so that no file can harm another's decoding. Dropping it
 * frees everything. The code is compiled once a thread.
 */
export async function instantiate<T extends WasmCodec>(packageName: string): Promise<T> {
  if (!compiled.has(packageName)) compiled.set(packageName, compile(packageName));
  const { Glue, module } = await compiled.get(packageName)!;
  return new Promise((resolve, reject) => {
    // The glue runs `getModule().then(create).then(start)` and drops the result, so a lack of
    // memory would be an unhandled rejection, which ends the process. This stand-in catches it.
    /* oxlint-disable unicorn/no-thenable */
    const getModule = () => ({
      then: (create: (module: unknown) => Promise<unknown>) => ({
        then: (start: (instance: unknown) => void) => create(module).then(start).catch(reject),
      }),
    });
    /* oxlint-enable unicorn/no-thenable */
    const instance = new Glue({ getModule }).instantiate();
    instance.ready.then(() => resolve(instance as unknown as T), reject);
  });
}

/** Zeroed room for C to write 32-bit results to. */
export function allocateWords(wasm: WasmCodec, count: number): Uint32Array {
  return new Uint32Array(wasm.HEAP, wasm.malloc(4 * count), count).fill(0);
}

export function addressOf(words: Uint32Array, index: number): Pointer {
  return words.byteOffset + 4 * index;
}

export function allocateBytes(wasm: WasmCodec, count: number): Uint8Array {
  return new Uint8Array(wasm.HEAP, wasm.malloc(count), count);
}
