import type { RenderError, RenderOptions } from "orthodot";
import { find } from "./dom.js";
import { Renderer } from "./renderer.js";
import { Viewport } from "./viewport.js";
import type { Outcome } from "./worker.js";

const ZOOM_STEP = 1.5;
/** The browser parses SVG on the page's thread, so more bytes than this wait for a click. */
const MOST_SHOWN_AT_ONCE = 2_000_000;

export interface Choice {
  name: string;
  /** What asks the command for the same drawing. */
  flags: string;
  options: RenderOptions;
}

/** One engine's drawing. It is shown as an image, in which SVG can run and load nothing. */
export class Pane {
  readonly element = find("figure", document.importNode(template(), true));
  errors: RenderError[] = [];
  readonly #image = find<HTMLImageElement>("img", this.element);
  readonly #download = document.createElement("a");
  readonly #save = find<HTMLButtonElement>("[name=save]", this.element);
  readonly #show = find("[name=show]", this.element);
  readonly #renderer = new Renderer();
  readonly #options: RenderOptions;

  constructor({ name, flags, options }: Choice) {
    this.#options = options;
    this.element.dataset.engine = name;
    find("code", this.element).textContent = flags;
    this.#image.alt = `The graph as drawn with ${flags}`;
    this.#download.download = `graph-${name}.svg`;
    const viewport = new Viewport(find(".paper", this.element), this.#image);
    find("[name=in]", this.element).onclick = () => viewport.zoom(ZOOM_STEP);
    find("[name=out]", this.element).onclick = () => viewport.zoom(1 / ZOOM_STEP);
    find("[name=fit]", this.element).onclick = () => viewport.fit();
    this.#save.onclick = () => this.#download.click();
    this.#show.onclick = () => this.#reveal(true);
  }

  draw(text: string, done: () => void): void {
    this.#setState("busy", "drawing…");
    this.errors = [];
    this.#renderer.start({ text, options: this.#options }, (outcome) => {
      this.#present(outcome);
      done();
    });
  }

  close(): void {
    this.#renderer.stop();
    URL.revokeObjectURL(this.#download.href);
    this.element.remove();
  }

  /** After a failure the last drawing stays, faded, since most failures are half-typed lines. */
  #present({ result, milliseconds }: Outcome): void {
    this.errors = result.errors;
    if (result.status === "failure") {
      this.#setState("failed", "not drawn");
      return;
    }
    const svg = new Blob([result.output], { type: "image/svg+xml" });
    URL.revokeObjectURL(this.#download.href);
    this.#download.href = URL.createObjectURL(svg);
    this.#show.textContent = `Show this large drawing (${(svg.size / 1e6).toFixed(1)} MB)`;
    this.#reveal(svg.size <= MOST_SHOWN_AT_ONCE);
    this.#setState("drawn", `${Math.ceil(milliseconds)} ms`);
  }

  #reveal(isShown: boolean): void {
    this.#image.hidden = !isShown;
    this.#show.hidden = isShown;
    if (isShown) this.#image.src = this.#download.href;
  }

  #setState(state: "busy" | "drawn" | "failed", words: string): void {
    this.element.dataset.state = state;
    this.#save.disabled = state !== "drawn";
    find("output", this.element).textContent = words;
  }
}

function template(): DocumentFragment {
  return find<HTMLTemplateElement>("#pane").content;
}
