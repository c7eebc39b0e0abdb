// The slider over the events of the log.
import { show, step } from './commands.js';
import { button, byId, setText } from './dom.js';
import { count, when } from './format.js';
import { moment } from './moment.js';
import { latest, onUpdate, shown, update } from './state.js';

export function showScrubber(): void {
  const slider = byId<HTMLInputElement>('slider');
  slider.oninput = () => show(slider.valueAsNumber);
  slider.onpointerdown = () => update({ isScrubbing: true });
  for (const type of ['pointerup', 'pointercancel'])
    addEventListener(type, () => update({ isScrubbing: false }));
  button('earlier').onclick = () => step(-1);
  button('later').onclick = () => step(1);
  button('latest').onclick = () => show(Infinity);

  onUpdate(() => {
    const { event } = moment.value ?? {};
    const place = `Event ${count(shown())} of ${count(latest())}`;
    slider.max = String(latest());
    slider.valueAsNumber = shown();
    slider.ariaValueText = `${place}: ${event?.text ?? 'the empty project'}`;
    setText('event-number', place);
    setText('event-text', event?.text ?? (moment.value ? 'the empty project' : ''));
    setText('event-by', event ? `${event.author} · ${when(event.time)}` : '');
    button('earlier').disabled = shown() === 0;
    button('later').disabled = button('latest').disabled = shown() === latest();
    document.body.classList.toggle('past', shown() < latest());
  });
}
