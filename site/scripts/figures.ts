// Gives each figure its pointer, touch and keyboard. Its data load when the reader first reaches for it.
// Nothing listens to a drag or a wheel, so scrolling the page never moves an axis.

import { Explorer } from "./explorer.ts";
import { loadPlot } from "./load.ts";

const KEYS: Record<string, (explorer: Explorer) => Promise<void>> = {
  ArrowLeft: (explorer) => explorer.step(-1, 0),
  ArrowRight: (explorer) => explorer.step(1, 0),
  Home: (explorer) => explorer.step(-Infinity, 0),
  End: (explorer) => explorer.step(Infinity, 0),
  ArrowUp: (explorer) => explorer.step(0, -1),
  ArrowDown: (explorer) => explorer.step(0, 1),
  "+": (explorer) => explorer.zoom(2),
  "=": (explorer) => explorer.zoom(2),
  "-": (explorer) => explorer.zoom(0.5),
  0: (explorer) => explorer.zoom(0),
  Escape: (explorer) => explorer.choose(undefined),
};

function bringAlive(figure: HTMLElement): void {
  const all = (selector: string, within: Element = figure): HTMLElement[] => [
    ...within.querySelectorAll<HTMLElement>(selector),
  ];
  const [notice] = all(".notice");
  const explorers = new Map<HTMLElement, Explorer>();
  let queue = Promise.resolve();

  /** One action at a time, on each of these panels. If a script does not load, nothing changes and the reader is told. */
  function act(panels: HTMLElement[], action: (explorer: Explorer) => unknown, done = (): void => {}): void {
    queue = queue.then(async () => {
      try {
        const plots = await Promise.all(panels.map(loadPlot));
        for (const [i, panel] of panels.entries()) {
          explorers.set(panel, explorers.get(panel) ?? new Explorer(panel, plots[i]));
          await action(explorers.get(panel) as Explorer);
          panel.dataset.alive = "";
        }
        done();
        notice.textContent = "";
      } catch (error) {
        notice.textContent = `The figure cannot answer: ${(error as Error).message}. Try again.`;
      }
    });
  }

  for (const panel of all("[data-panel]")) {
    Object.assign(panel, { tabIndex: 0, role: "application", ariaRoleDescription: "plot" });
    panel.insertAdjacentHTML("beforeend", '<span class="ring" hidden></span><div class="reading" role="status"></div>');
    const point = (event: PointerEvent) => (explorer?: Explorer) =>
      event.pointerType !== "touch" && explorer?.read(explorer.at(event));
    panel.onpointerenter = (event) => explorers.has(panel) || act([panel], point(event));
    panel.onpointermove = (event) => point(event)(explorers.get(panel));
    panel.onpointerleave = () => explorers.get(panel)?.read();
    panel.onclick = (event) => {
      // The page may have scrolled by the time that the data are here.
      const [x, y] = [event.pageX, event.pageY];
      act([panel], (explorer) => explorer.choose(explorer.at({ clientX: x - scrollX, clientY: y - scrollY })));
    };
    panel.onkeydown = (event) => {
      if (!(event.key in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      act([panel], KEYS[event.key]);
    };
  }

  for (const key of all("button[data-series]")) {
    key.removeAttribute("disabled");
    // A legend belongs to its panel, or else to the whole figure.
    const scope = key.closest(".panel") ?? figure;
    const willHide = (each: HTMLElement): boolean => (each.ariaPressed === "false") !== (each === key);
    const hidden = (): string[] =>
      all("[data-series]", scope)
        .filter(willHide)
        .map(({ dataset }) => dataset.series ?? "");
    key.onclick = () =>
      act(
        all("[data-panel]", scope),
        (explorer) => explorer.hide(hidden()),
        () => {
          key.ariaPressed = String(!willHide(key));
        },
      );
  }
  for (const button of all("button[data-zoom]"))
    button.onclick = () => act(all("[data-panel]"), (explorer) => explorer.zoom(Number(button.dataset.zoom)));
  for (const tool of all(".tools [hidden]")) tool.hidden = false;
}

for (const figure of document.querySelectorAll<HTMLElement>("figure[data-interactive]")) bringAlive(figure);
