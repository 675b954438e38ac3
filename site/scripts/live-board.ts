import { frameOf } from "../plotting/frame.ts";
import type { Frame, Order } from "./board-worker.ts";
import { drawBoard } from "./draw-board.ts";
import { loadPlot, loadScript, redraw } from "./load.ts";
import { pin } from "./reading.ts";

const FRAME_MS = 50;
const LONGEST_HISTORY = 4000;

const find = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const [size, pace] = ["size", "pace"].map(find<HTMLSelectElement>);
const slider = find<HTMLInputElement>("temperature");
const toggle = find<HTMLButtonElement>("toggle");
const [chart, ring] = [find("chart"), find("ring")];
const temperature = (): number => Number((10 ** Number(slider.value)).toPrecision(3));

function giveUp(error: unknown): void {
  const cause =
    typeof WebAssembly === "undefined"
      ? "this browser has no WebAssembly"
      : (error as Error).message || "its worker did not load";
  const message = `The live board cannot run: ${cause}. Reload the page, or try another browser.`;
  Object.assign(find("unavailable"), { hidden: false, textContent: message });
  find<HTMLFieldSetElement>("controls").disabled = true;
}

async function start(): Promise<void> {
  const [plot] = await Promise.all([loadPlot(chart), loadScript("assets/lattice.js", "its kernel")]);
  const kernel = Uint8Array.from(atob(queensLattice.kernel), (letter) => letter.charCodeAt(0));
  // A browser that lacks what the kernel needs says so here.
  await WebAssembly.compile(kernel);
  const worker = new Worker(URL.createObjectURL(new Blob([queensLattice.worker], { type: "text/javascript" })));
  worker.onerror = giveUp;
  let board = 0;
  let history: Frame[] = [];
  let running = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let waiting = false;
  let paint = (): void => {};
  const layout = frameOf(plot, { hidden: [], zoom: 1 });

  function order(): void {
    if (waiting) return;
    waiting = true;
    const next: Order = {
      kernel: worker.onmessage ? undefined : kernel,
      board,
      size: Number(size.value),
      temperature: temperature(),
      pace: running ? Number(pace.value) : 0,
    };
    worker.onmessage = ({ data }: MessageEvent<Frame>): void => {
      waiting = false;
      const stale = next.board !== board || next.temperature !== temperature();
      if (!stale) show(data);
      if (running || stale) setTimeout(() => (running || stale) && order(), FRAME_MS);
    };
    worker.postMessage(next);
  }

  function show(frame: Frame): void {
    const queens = frame.sites.length;
    if (frame.attempts > 0 && !frame.isSettling) history = [...history.slice(-LONGEST_HISTORY), frame];
    // The first half is left out, as the board was still settling.
    const settled = history.slice(history.length >> 1);
    const total = (field: "attempts" | "energySum"): number => settled.reduce((sum, each) => sum + each[field], 0);
    const mean = (settled.length > 0 ? total("energySum") / total("attempts") : frame.energy) / queens;
    paint = () => drawBoard(find<HTMLCanvasElement>("board"), queens, frame.sites);
    paint();
    find("conflicts").textContent = frame.energy === 0 ? "0, a solution" : String(frame.energy);
    find("mean").textContent = mean.toFixed(3);
    pin(ring, layout, { x: temperature(), y: mean });
    ring.hidden = false;
  }

  function refresh(): void {
    find("temperature-value").textContent = String(temperature());
    slider.setAttribute("aria-valuetext", String(temperature()));
    toggle.textContent = running ? "Pause" : "Run";
    order();
  }

  function showCurve(): Promise<void> {
    const names = plot.series.map(({ name }) => name).filter((name) => /\d$/.test(name));
    return redraw(chart, { zoom: 1, hidden: names.filter((name) => name !== `N = ${size.value}`) });
  }

  const on = (element: HTMLElement, event: string, change: () => unknown = () => {}): void =>
    element.addEventListener(event, () => {
      change();
      refresh();
    });
  const startAgain = (boards: number): void => {
    board += boards;
    history = [];
  };
  on(size, "change", () => {
    startAgain(1);
    showCurve().catch(giveUp);
  });
  on(find("scatter"), "click", () => startAgain(1));
  on(slider, "input", () => startAgain(0));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => paint());
  await showCurve();
  on(toggle, "click", () => {
    running = !running;
  });
  find<HTMLFieldSetElement>("controls").disabled = false;
  find("unavailable").hidden = true;
  refresh();
}

start().catch(giveUp);
