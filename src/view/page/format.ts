export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

export const figure = (value: number): string => String(Number(value.toFixed(3)));

export const count = (value: number): string => value.toLocaleString('en');

export const counted = (value: number, noun: string): string =>
  `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

export const shortId = (id: string): string => id.slice(0, 8);

export function clock(seconds: number, digits = 0): string {
  const whole = Math.floor(seconds * 10 ** digits + 1e-6) / 10 ** digits;
  const rest = (whole % 60).toFixed(digits).padStart(digits > 0 ? digits + 3 : 2, '0');
  const minutes = Math.floor(whole / 60);
  return minutes < 60
    ? `${minutes}:${rest}`
    : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${rest}`;
}

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'short', timeStyle: 'short' });

/** The time for today, and otherwise the date too. An imported event may have a time that no date has. */
export function when(time: number): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return '';
  return (date.toDateString() === new Date().toDateString() ? TIME : DATE).format(date);
}
