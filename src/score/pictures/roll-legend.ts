// The key to a piano roll's colours and shades.
import { FAINT_INK, INK, type Layer } from './roll-view.js';
import { fitted, label, rect, textWidth } from './svg.js';

export const LEGEND_LINE = 20;

const SIZE = 12;
const MAX_NAME_WIDTH = 200;
/** Before a name, for its swatch, and after it. */
const [LEAD, TRAIL] = [17, 16];
const MORE_WIDTH = 90;
const VELOCITY_WIDTH = 116;

/** Its top left corner is at 0, 0. Tracks that do not fit in `maxLines` are counted. */
export function legendOf(
  layers: Layer[],
  fullWidth: number,
  maxLines: number,
  showsVelocity: boolean,
): { parts: string[]; height: number } {
  const hasKey = showsVelocity && fullWidth >= 4 * VELOCITY_WIDTH;
  const width = fullWidth - (hasKey ? VELOCITY_WIDTH : 0);
  const parts = hasKey ? velocityKey(fullWidth) : [];
  let [x, line] = [0, 0];
  for (const [i, layer] of layers.entries()) {
    const name = fitted(layer.name, SIZE, Math.min(MAX_NAME_WIDTH, width - LEAD - TRAIL));
    const advance = LEAD + textWidth(name, SIZE) + TRAIL;
    if (x > 0 && x + advance > width && line + 1 < maxLines) [x, line] = [0, line + 1];
    const y = line * LEGEND_LINE;
    const reserved = line + 1 === maxLines && i + 1 < layers.length ? MORE_WIDTH : 0;
    if (x + advance + reserved > width) {
      parts.push(label(`+ ${layers.length - i} more`, x, y + 10, SIZE, { fill: FAINT_INK }));
      break;
    }
    parts.push(
      rect({ x, y, width: 12, height: 12 }, `rx="3" fill="${layer.color}"`),
      label(name, x + LEAD, y + 10, SIZE, { fill: INK }),
    );
    x += advance;
  }
  return { parts, height: (line + 1) * LEGEND_LINE };
}

function velocityKey(right: number): string[] {
  const swatches = [0.25, 0.5, 0.75, 1].map((opacity, i) =>
    rect(
      { x: right - 51 + 13 * i, y: 0, width: 12, height: 12 },
      `rx="2" fill="${FAINT_INK}" fill-opacity="${opacity}"`,
    ),
  );
  const style = { fill: FAINT_INK, 'text-anchor': 'end' };
  return [label('Velocity', right - 58, 10, SIZE, style), ...swatches];
}
