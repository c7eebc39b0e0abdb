// Light and dark. The colours are the style sheet's; a canvas needs them resolved.
import { button } from './dom.js';
import { update } from './state.js';

const HUES = 6;

export const hue = (index: number) => `hue-${((index % HUES) + HUES) % HUES}` as const;

export type Colour =
  'panel' | 'raised' | 'line' | 'text' | 'muted' | 'accent' | 'added' | 'removed' | `hue-${number}`;

const resolved = new Map<Colour, number[]>();

/** Red, green and blue, from 0 to 255. The same list is given until the theme changes. */
export function channelsOf(name: Colour): number[] {
  if (!resolved.has(name)) {
    const probe = document.body.appendChild(document.createElement('i'));
    probe.style.cssText = `display: none; color: var(--${name})`;
    resolved.set(
      name,
      getComputedStyle(probe)
        .color.match(/[\d.]+/g)!
        .slice(0, 3)
        .map(Number),
    );
    probe.remove();
  }
  return resolved.get(name)!;
}

export const colour = (name: Colour, alpha = 1): string =>
  `rgba(${channelsOf(name).join()},${alpha})`;

export function startTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  const apply = (theme: string | null) => {
    if (theme) dataset.theme = theme;
    resolved.clear();
    update();
  };
  system.addEventListener('change', () => apply(null));
  button('theme').onclick = () => {
    const isDark = dataset.theme ? dataset.theme === 'dark' : system.matches;
    apply(isDark ? 'light' : 'dark');
    stored(dataset.theme);
  };
  apply(stored());
}

/** A browser that is told to keep nothing throws at any use of its storage. */
function stored(theme?: string): string | null {
  try {
    if (theme) localStorage.setItem('theme', theme);
    return localStorage.getItem('theme');
  } catch {
    return null;
  }
}
