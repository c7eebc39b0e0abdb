// Elements are made here, and never from markup, so that users' text stays text.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export const button = byId<HTMLButtonElement>;

export function make(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function makeSvg(tag: string, attributes: Record<string, string | number>): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/** Text that is the same is left alone, or a screen reader would say it again. */
export function setText(id: string, text: string): void {
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
}

let toastTimer: number | undefined;

export function toast(message: string): void {
  setText('toast', message);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => setText('toast', ''), 2500 + 40 * message.length);
}

export const complain = (error: unknown): void =>
  toast(error instanceof Error ? error.message : String(error));
