// The engraver, which is an optional package with no types of its own.
import { GroovelogError, reasonOf } from '../../errors.js';
import { errnoOf } from '../../files/file-error.js';

interface Toolkit {
  setOptions(options: object): void;
  loadData(data: string): number;
  getPageCount(): number;
  renderToSVG(page: number): string;
  destroy(): void;
}

interface Bindings {
  VerovioToolkit: new (instance: unknown) => Toolkit;
  /** Some versions lack it. */
  enableLog?: (level: number, instance: unknown) => void;
}

const LOG_OFF = 0;
const load = (name: string): Promise<unknown> => import(name);

let starting: Promise<() => Toolkit> | undefined;
/** Making a toolkit parses its fonts, which takes longer than engraving a tune, so one is kept. */
let idle: Toolkit | undefined;

/** The instance is ours alone, so its silence changes nothing for a host that uses verovio too. */
async function start(): Promise<() => Toolkit> {
  const [wasm, bindings] = await Promise.all([load('verovio/wasm'), load('verovio/esm')]);
  const create = (wasm as { default: (settings: object) => Promise<unknown> }).default;
  const instance = await create({ print() {}, printErr() {} });
  const { VerovioToolkit, enableLog } = bindings as Bindings;
  enableLog?.(LOG_OFF, instance);
  return () => new VerovioToolkit(instance);
}

/** Lays out MusicXML, and gives each page as it is drawn. */
export async function* engrave(
  xml: string,
  options: object,
): AsyncGenerator<{ svg: string; total: number }> {
  let toolkit = idle;
  idle = undefined;
  try {
    toolkit ??= (await (starting ??= start()))();
    toolkit.setOptions({ ...options, inputFrom: 'musicxml' });
    const total = toolkit.loadData(xml) && toolkit.getPageCount();
    if (!total) throw new Error('it did not take the music');
    for (let page = 1; page <= total; page++) yield { svg: toolkit.renderToSVG(page), total };
  } catch (cause) {
    // An instance that has trapped cannot be trusted, even to free its memory.
    starting = toolkit = idle = undefined;
    if (errnoOf(cause) === 'ERR_MODULE_NOT_FOUND') {
      const message = 'notation needs a package that is not installed: run `npm install verovio`';
      throw new GroovelogError('unsupported', message);
    }
    const message = `verovio could not engrave the score: ${reasonOf(cause)}`;
    throw new GroovelogError('backend_error', message, { cause });
  } finally {
    if (idle) toolkit?.destroy();
    else idle = toolkit;
  }
}
