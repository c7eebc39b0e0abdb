// The m: field. A target with an `n` in it stands for any note there, and its replacement moves with that.
import { modulo } from '../../notation/pitch.js';
import type { Source } from '../../source.js';
import { MAX_MACROS, MAX_REPLACEMENT, MAX_TARGET, pastLimit } from './limits.js';
import { LETTERS, writtenPitch } from './pitch.js';
import type { Passage } from './written.js';

interface Macro {
  pattern: RegExp;
  replacement: string;
}

export class Macros {
  /** By their targets. */
  readonly #macros = new Map<string, Macro>();
  #firstCharacters = '';

  define({ text, offset }: Passage, source: Source): void {
    const equals = text.indexOf('=', 1);
    if (equals < 0) return source.warn('an m: field has no = sign, and was left out', offset);
    const [target, replacement] = [text.slice(0, equals).trim(), text.slice(equals + 1).trim()];
    if (target.length > MAX_TARGET)
      throw pastLimit(source, MAX_TARGET, "characters in a macro's target", offset);
    if (replacement.length > MAX_REPLACEMENT)
      throw pastLimit(source, MAX_REPLACEMENT, 'characters in a macro', offset);

    const literal = target.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    // `~G` is not the start of `~G3` or of `~G,`.
    const whole = /[A-Ga-gn\d/,']$/.test(target) ? "(?![\\d/,'])" : '';
    const pattern = new RegExp(literal.replace('n', "([A-Ga-g])([,']{0,9})") + whole, 'y');
    this.#macros.set(target, { pattern, replacement });
    if (this.#macros.size > MAX_MACROS) throw pastLimit(source, MAX_MACROS, 'macros', offset);
    const first = target[0] === 'n' ? 'ABCDEFGabcdefg' : target[0]!;
    if (!this.#firstCharacters.includes(first)) this.#firstCharacters += first;
  }

  /** What the longest target that starts at this place stands for. */
  expand(line: string, at: number): { music: string; length: number } | undefined {
    if (!this.#firstCharacters.includes(line[at]!)) return undefined;
    let best: { music: string; length: number } | undefined;
    for (const { pattern, replacement } of this.#macros.values()) {
      pattern.lastIndex = at;
      const [all, letter, octaves] = pattern.exec(line) ?? [];
      if (!all || all.length < (best?.length ?? 0)) continue;
      const step = letter ? writtenPitch(undefined, letter, octaves!).step : undefined;
      best = {
        music: step === undefined ? replacement : moved(replacement, step),
        length: all.length,
      };
    }
    return best;
  }
}

/** The letters h to y are notes, by their distance from n. A z stays a rest. */
function moved(replacement: string, step: number): string {
  return replacement.replace(/"[^"]*"|![^!]*!|[h-y]/g, (found) => {
    if (found.length > 1) return found;
    const to = step + found.charCodeAt(0) - 'n'.charCodeAt(0);
    const octave = Math.floor(to / 7);
    return LETTERS[modulo(to, 7)] + (octave < 0 ? ','.repeat(-octave) : "'".repeat(octave));
  });
}
