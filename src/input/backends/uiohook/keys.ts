// libuiohook's key codes (its `VC_` constants) as Linux codes.
import { codeOf, runsOf } from '../../key-codes.js';

/** Up to F12, both number keys as the PC's first scan code set does. */
const LAST_SHARED = 0x58;
/** Marks a keypad key while Num Lock is off. */
const KEYPAD = 0xee00;

const OTHERS = runsOf({
  0x5b: 'F13 F14 F15',
  0x63: 'F16 F17 F18 F19 F20 F21 F22 F23 F24',
  0x70: 'KanaMode - - IntlRo',
  0x79: 'Convert - NonConvert - IntlYen NumpadComma',
  0x0e0d: 'NumpadEqual',
  0x0e1c: 'NumpadEnter ControlRight',
  0x0e35: 'NumpadDivide - PrintScreen AltRight',
  0x0e45: 'Pause IntlBackslash Home - PageUp',
  0x0e4f: 'End - PageDown Insert Delete',
  0x0e5b: 'MetaLeft MetaRight ContextMenu',
  0xe010: 'MediaTrackPrevious',
  0xe019: 'MediaTrackNext',
  0xe020: 'AudioVolumeMute LaunchApp2 MediaPlayPause - MediaStop',
  0xe02c: 'Eject - AudioVolumeDown - AudioVolumeUp - BrowserHome',
  0xe048: 'ArrowUp - - ArrowLeft Numpad5 ArrowRight - - ArrowDown',
  0xe05e: 'Power Sleep - - - WakeUp',
  0xe065: 'BrowserSearch BrowserFavorites BrowserRefresh BrowserStop BrowserForward BrowserBack',
  0xe06c: 'LaunchMail MediaSelect',
});

/** Gives 0 for a key that has no Linux code. */
export function linuxCodeOf(keycode: number): number {
  const plain = (keycode & 0xff00) === KEYPAD ? keycode & 0xff : keycode;
  return plain <= LAST_SHARED ? plain : codeOf(OTHERS.get(plain));
}
