// The keys that work wherever the focus is, and the buttons that do the same.
import { dismiss, go, show, step, tag, toggleComparison, travel } from './commands.js';
import { button, byId } from './dom.js';
import type { Viewport } from './stage/viewport.js';
import { state } from './state.js';
import { togglePlay } from './transport.js';

const ZOOM = 1.6;

export function bindKeys(viewport: Viewport): void {
  const help = byId<HTMLDialogElement>('keys');
  const [undo, redo] = [() => void travel('undo'), () => void travel('redo')];
  const [zoomIn, zoomOut] = [ZOOM, 1 / ZOOM].map(
    (factor) => () => viewport.zoom(factor, state.cursor.beat),
  ) as [() => void, () => void];
  const [fit, showHelp] = [() => viewport.fit(), () => help.showModal()];
  const buttons = {
    undo,
    redo,
    go,
    tag,
    fit,
    compare: toggleComparison,
    help: showHelp,
    'zoom-in': zoomIn,
    'zoom-out': zoomOut,
  };
  for (const [id, command] of Object.entries(buttons)) button(id).onclick = command;
  help.onclick = () => help.close();

  const plain: Record<string, () => void> = {
    ' ': togglePlay,
    '[': () => step(-1),
    ']': () => step(1),
    l: () => show(Infinity),
    g: go,
    t: tag,
    c: toggleComparison,
    '+': zoomIn,
    '=': zoomIn,
    '-': zoomOut,
    '0': fit,
    '?': showHelp,
    escape: dismiss,
  };
  addEventListener('keydown', (event) => {
    const [key, target] = [event.key.toLowerCase(), event.target as Element];
    if (event.defaultPrevented || document.querySelector('dialog[open]')) return;
    // Some layouts type brackets with AltGr, which Windows reports as Ctrl and Alt.
    const isChord = (event.ctrlKey && !event.altKey) || event.metaKey;
    if (!isChord && key === ' ' && target.matches('button:focus-visible, select')) return;
    const command = isChord ? { z: event.shiftKey ? redo : undo, y: redo }[key] : plain[key];
    if (!command) return;
    event.preventDefault();
    command();
  });
}
