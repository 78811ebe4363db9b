// Draws labelled points as SVG. An image cannot know the colour of the page that shows it, so it has
// no background, and uses only colours that can be read on both white and black.

export interface Point {
  readonly label: string;
  /** A second line, with the point's figures. */
  readonly note: string;
  readonly x: number;
  readonly y: number;
  readonly isEmphasized: boolean;
}

export interface Scatter {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly points: readonly Point[];
}

const WIDTH = 720;
const HEIGHT = 360;
const PLOT = { left: 72, right: WIDTH - 24, top: 48, bottom: HEIGHT - 56 };
const INK = "#747c86";
const ACCENT = "#2f7ded";
const MOST_TICKS = 6;
/** Room past the furthest point, for its label. */
const HEADROOM = 1.15;

/** An axis from zero. */
interface Axis {
  readonly ticks: number[];
  position(value: number): number;
}

export function drawScatter({ title, xLabel, yLabel, points }: Scatter): string {
  const { left, right, top, bottom } = PLOT;
  const x = axis(points.map(({ x }) => x), left, right);
  const y = axis(points.map(({ y }) => y), bottom, top);
  const description = points.map(({ label, note }) => `${label}: ${note}`).join("; ");
  const parts = [
    `<title>${title}</title>`,
    `<desc>${description}</desc>`,
    text(left, 24, title, 'font-size="16" font-weight="600" text-anchor="start"'),
    ...x.ticks.map((tick) => text(x.position(tick), bottom + 20, String(tick))),
    ...y.ticks.flatMap((tick) => [
      `<path d="M${left} ${y.position(tick)}H${right}" stroke="${INK}" opacity="${
        tick === 0 ? 1 : 0.25
      }"/>`,
      text(left - 8, y.position(tick) + 4, tick.toLocaleString("en-US"), 'text-anchor="end"'),
    ]),
    text((left + right) / 2, HEIGHT - 12, xLabel),
    text(-(top + bottom) / 2, 20, yLabel, 'transform="rotate(-90)"'),
    ...points.flatMap((point) => marker(point, x.position(point.x), y.position(point.y))),
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" ` +
    `width="${WIDTH}" role="img" font-family="system-ui, sans-serif" font-size="13" ` +
    `fill="${INK}" text-anchor="middle">\n${parts.map((part) => `  ${part}\n`).join("")}</svg>\n`;
}

function axis(values: number[], from: number, to: number): Axis {
  const most = Math.max(...values) * HEADROOM;
  const power = 10 ** Math.floor(Math.log10(most / MOST_TICKS));
  const step = [1, 2, 5, 10].map((digit) => digit * power).find((size) =>
    most / size <= MOST_TICKS
  )!;
  const count = Math.ceil(most / step);
  return {
    ticks: Array.from({ length: count + 1 }, (_, i) => i * step),
    position: (value) => Math.round(from + (to - from) * value / (count * step)),
  };
}

function marker({ label, note, isEmphasized }: Point, x: number, y: number): string[] {
  const fill = `fill="${isEmphasized ? ACCENT : INK}"`;
  return [
    `<circle cx="${x}" cy="${y}" r="${isEmphasized ? 7 : 5}" ${fill}/>`,
    text(x, y - 14, label, `font-size="14" font-weight="600" ${fill}`),
    text(x, y + 23, note, fill),
  ];
}

function text(x: number, y: number, content: string, attributes: string = ""): string {
  return `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${content}</text>`;
}
