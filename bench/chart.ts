// Draws link bytes against RAM as SVG. RAM is on a scale of powers of two.

export interface Curve {
  readonly name: string;
  readonly points: readonly { readonly ram: number; readonly ratio: number }[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 340, 56, 616, 40, 290];
const KIBIBYTES = [1, 2, 4, 8, 16, 32, 64];
const COLOURS = ["#0b62a4", "#c2571a"];
const RATIO_STEP = 5;

export function drawCurves(curves: readonly Curve[]): string {
  const highest = Math.max(...curves.flatMap(({ points }) => points.map(({ ratio }) => ratio)));
  const steps = Math.ceil(highest / RATIO_STEP);
  const x = (ram: number) => (LEFT + ((RIGHT - LEFT) * Math.log2(ram / 1024)) / (KIBIBYTES.length - 1)).toFixed(1);
  const y = (ratio: number) => (BOTTOM - ((BOTTOM - TOP) * ratio) / (steps * RATIO_STEP)).toFixed(1);
  const label = (atX: string | number, atY: string | number, anchor: string, text: string, fill = "#222") =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}" fill="${fill}">${text}</text>`;

  const grid = Array.from({ length: steps + 1 }, (_, step) => step * RATIO_STEP).flatMap((ratio) => [
    `<path d="M${LEFT} ${y(ratio)}H${RIGHT}" stroke="#ddd"/>`,
    label(LEFT - 8, Number(y(ratio)) + 4, "end", `${ratio}×`),
  ]);
  const lines = curves.flatMap(({ name, points }, index) => [
    `<polyline points="${points.map(({ ram, ratio }) => `${x(ram)},${y(ratio)}`).join(" ")}" fill="none" stroke="${COLOURS[index]}" stroke-width="2"/>`,
    ...points.map(({ ram, ratio }) => `<circle cx="${x(ram)}" cy="${y(ratio)}" r="3" fill="${COLOURS[index]}"/>`),
    label(RIGHT, TOP + 20 + 18 * index, "end", name, COLOURS[index]),
  ]);
  const title = "Link bytes for each byte of code and certificate, with everything paged";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    label(LEFT, 22, "start", title),
    ...grid,
    ...KIBIBYTES.map((size) => label(x(size * 1024), BOTTOM + 18, "middle", String(size))),
    label((LEFT + RIGHT) / 2, HEIGHT - 10, "middle", "Arena, in KiB"),
    ...lines,
    "</svg>\n",
  ].join("\n");
}
