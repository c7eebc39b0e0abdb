// Every backend reports a key by its Linux code (linux/input-event-codes.h). These are the web's names.
import type { MouseButton } from './events.js';

/** One more than the highest code. */
export const KEY_COUNT = 0x300;

const each = (prefix: string, suffixes: string) =>
  suffixes
    .split('')
    .map((s) => prefix + s)
    .join(' ');
const functionKeys = (from: number, count: number) =>
  Array.from({ length: count }, (_, i) => `F${from + i}`).join(' ');

/** Turns runs of names, each keyed by its first code, into a map. A dash skips a code. */
export function runsOf(runs: Record<number, string>): Map<number, string> {
  const entries = Object.entries(runs).flatMap(([first, names]) =>
    names.split(' ').map((name, i) => [Number(first) + i, name] as const),
  );
  return new Map(entries.filter(([, name]) => name !== '-'));
}

export const F13_TO_F24 = functionKeys(13, 12);

export const KEY_NAMES: ReadonlyMap<number, string> = runsOf({
  1: `Escape ${each('Digit', '1234567890')} Minus Equal Backspace`,
  15: `Tab ${each('Key', 'QWERTYUIOP')} BracketLeft BracketRight Enter`,
  29: `ControlLeft ${each('Key', 'ASDFGHJKL')} Semicolon Quote Backquote`,
  42: `ShiftLeft Backslash ${each('Key', 'ZXCVBNM')} Comma Period Slash ShiftRight`,
  55: `NumpadMultiply AltLeft Space CapsLock ${functionKeys(1, 10)} NumLock ScrollLock`,
  71: `${each('Numpad', '789')} NumpadSubtract ${each('Numpad', '456')} NumpadAdd`,
  79: `${each('Numpad', '1230')} NumpadDecimal`,
  85: 'Lang5 IntlBackslash F11 F12 IntlRo Lang3 Lang4 Convert KanaMode NonConvert',
  96: 'NumpadEnter ControlRight NumpadDivide PrintScreen AltRight',
  102: 'Home ArrowUp PageUp ArrowLeft ArrowRight End ArrowDown PageDown Insert Delete',
  113: 'AudioVolumeMute AudioVolumeDown AudioVolumeUp Power NumpadEqual - Pause',
  121: 'NumpadComma Lang1 Lang2 IntlYen MetaLeft MetaRight ContextMenu',
  128: 'BrowserStop Again Props Undo Select Copy Open Paste Find Cut Help',
  140: 'LaunchApp2 - Sleep WakeUp LaunchApp1',
  155: 'LaunchMail BrowserFavorites - BrowserBack BrowserForward - Eject',
  163: 'MediaTrackNext MediaPlayPause MediaTrackPrevious MediaStop',
  171: 'MediaSelect BrowserHome BrowserRefresh',
  179: 'NumpadParenLeft NumpadParenRight',
  183: F13_TO_F24,
  217: 'BrowserSearch',
  464: 'Fn',
});

const KEY_CODES = new Map([...KEY_NAMES].map(([code, name]) => [name, code]));

/** Gives 0, which is no key, for an unknown name. */
export const codeOf = (name: string | undefined): number => KEY_CODES.get(name ?? '') ?? 0;

export const BTN_LEFT = 0x110;
/** From `BTN_LEFT` on. Most mice call their thumb buttons "side" and "extra"; some use the last two. */
export const BUTTONS: readonly MouseButton[] = [
  'left',
  'right',
  'middle',
  'back',
  'forward',
  'forward',
  'back',
];
