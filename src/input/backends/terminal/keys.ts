// The keys that a terminal's characters and sequences stand for, on a US layout, as Linux codes.
import { codeOf, F13_TO_F24, runsOf } from '../../key-codes.js';

const PUNCTUATION = {
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}\x1d',
  Backslash: '\\|\x1c',
  Semicolon: ';:',
  Quote: `'"`,
  Backquote: '`~',
  Comma: ',<',
  Period: '.>',
  Slash: '/?\x1f',
  Space: ' \0',
  Enter: '\r\n',
  Tab: '\t',
  Backspace: '\x7f\b',
  Escape: '\x1b',
};

function codesOf(names: Iterable<readonly [number, string]>): ReadonlyMap<number, number> {
  return new Map(Array.from(names, ([number, name]) => [number, codeOf(name)]));
}

function* characters(): Generator<[number, string]> {
  for (let i = 0; i < 26; i++) {
    // With Ctrl, with Shift, and alone.
    for (const first of [1, 65, 97]) yield [first + i, `Key${String.fromCharCode(65 + i)}`];
  }
  for (let digit = 0; digit < 10; digit++) {
    yield [48 + digit, `Digit${digit}`];
    yield [')!@#$%^&*('.charCodeAt(digit), `Digit${digit}`];
  }
  for (const [name, typed] of Object.entries(PUNCTUATION)) {
    for (const character of typed) yield [character.charCodeAt(0), name];
  }
  // The kitty protocol gives keys that type nothing a number in Unicode's private area.
  yield* runsOf({
    57358: 'CapsLock ScrollLock NumLock PrintScreen Pause ContextMenu',
    57376: F13_TO_F24,
    57399: Array.from({ length: 10 }, (_, digit) => `Numpad${digit}`).join(' '),
    57409: 'NumpadDecimal NumpadDivide NumpadMultiply NumpadSubtract NumpadAdd NumpadEnter',
    57415: 'NumpadEqual NumpadComma Numpad4 Numpad6 Numpad8 Numpad2 Numpad9 Numpad3 Numpad7',
    57424: 'Numpad1 Numpad0 NumpadDecimal Numpad5 MediaPlayPause MediaPlayPause MediaPlayPause',
    57432: 'MediaStop - - MediaTrackNext MediaTrackPrevious',
    57438: 'AudioVolumeDown AudioVolumeUp AudioVolumeMute',
    57441: 'ShiftLeft ControlLeft AltLeft MetaLeft - MetaLeft',
    57447: 'ShiftRight ControlRight AltRight MetaRight - MetaRight AltRight',
  });
}

/** By a byte, or by the number in `CSI number u`. */
export const BY_CHARACTER = codesOf(characters());

/** By the number in `CSI number ~`. */
export const BY_NUMBER = codesOf(
  runsOf({
    1: 'Home Insert Delete End PageUp PageDown Home End',
    11: 'F1 F2 F3 F4 F5 - F6 F7 F8 F9 F10 - F11 F12',
    29: 'ContextMenu',
    57427: 'Numpad5',
  }),
);

/** By the letter that ends a CSI or SS3 sequence: from A, from P, and Z. */
export const BY_LETTER = codesOf(
  runsOf({
    65: 'ArrowUp ArrowDown ArrowRight ArrowLeft Numpad5 End - Home',
    80: 'F1 F2 F3 F4',
    90: 'Tab',
  }),
);
