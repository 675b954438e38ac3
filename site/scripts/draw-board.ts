import { CROWN } from "../lib/crown.ts";

const crown = new Path2D(CROWN);

/** Queens in conflict are joined by a line, and drawn in the warning colour. */
export function drawBoard(canvas: HTMLCanvasElement, size: number, sites: Uint32Array): void {
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const colour = (name: string): string => getComputedStyle(canvas).getPropertyValue(`--${name}`);
  const cell = canvas.width / size;
  context.setTransform(cell, 0, 0, cell, 0, 0);
  context.clearRect(0, 0, size, size);
  context.fillStyle = colour("rule");
  if (size <= 32)
    for (let site = 0; site < size * size; site++)
      if ((site % size) % 2 !== Math.floor(site / size) % 2)
        context.fillRect(site % size, Math.floor(site / size), 1, 1);

  const queens = Array.from(sites, (site) => ({ x: (site >>> 16) + 0.5, y: (site & 0xffff) + 0.5, attacked: false }));
  const lastOnLine = new Map<string, (typeof queens)[number]>();
  context.beginPath();
  for (const queen of queens) {
    for (const line of [`r${queen.y}`, `c${queen.x}`, `f${queen.x - queen.y}`, `a${queen.x + queen.y}`]) {
      const other = lastOnLine.get(line);
      lastOnLine.set(line, queen);
      if (!other) continue;
      other.attacked = queen.attacked = true;
      context.moveTo(other.x, other.y);
      context.lineTo(queen.x, queen.y);
    }
  }
  context.strokeStyle = colour("bad");
  context.lineWidth = (size <= 32 ? 3 : 1.5) / cell;
  context.stroke();

  const radius = Math.max(0.45 * cell, 7);
  const [calm, attacked] = [colour("ink"), colour("bad")];
  for (const queen of queens) {
    context.setTransform(radius, 0, 0, radius, queen.x * cell, queen.y * cell);
    context.fillStyle = queen.attacked ? attacked : calm;
    context.fill(crown);
  }
}
