import type { RenderError } from "orthodot";
import { find } from "./dom.js";

const MOST_MESSAGES = 50;

/** The text, its line numbers, and the messages about it. */
export class Editor {
  readonly #area = find<HTMLTextAreaElement>("#text");
  #faultyLine: number | undefined;

  constructor(onEdit: () => void) {
    this.#area.addEventListener("input", onEdit);
    this.#area.addEventListener("scroll", () => this.#drawMargin());
    new ResizeObserver(() => this.#drawMargin()).observe(this.#area);
  }

  get text(): string {
    return this.#area.value;
  }

  set text(text: string) {
    this.#area.value = text;
  }

  /** Lists each distinct message, errors first, and marks the line of the first that has one. */
  report(errors: RenderError[]): void {
    const distinct = [...new Map(errors.map((error) => [error.message, error])).values()];
    distinct.sort((a, b) => Number(b.level === "error") - Number(a.level === "error"));
    const hidden = distinct.splice(MOST_MESSAGES).length;
    if (hidden > 0) distinct.push({ level: "warning", message: `and ${hidden} more` });
    find("#messages").replaceChildren(...distinct.map((error) => this.#message(error)));
    this.#faultyLine = distinct.find(({ line }) => line !== undefined)?.line;
    this.#drawMargin();
  }

  #message({ level = "error", message, line, column = 1 }: RenderError): HTMLElement {
    const element = document.createElement(line === undefined ? "div" : "button");
    element.className = level;
    // The editor shows the line itself, so the message's excerpt goes.
    element.textContent = message.replace(/^<input>: |\n +(-->|\d* \|).*/g, "");
    if (line !== undefined) element.onclick = () => this.#goTo(line, column);
    return element;
  }

  #goTo(line: number, column: number): void {
    const lines = this.text.split("\n", line);
    const start = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
    const offset = [...lines, start].join("\n").length;
    this.#area.focus();
    this.#area.setSelectionRange(offset, offset);
    this.#area.scrollTop = (line - 1) * this.#lineHeight() - this.#area.clientHeight / 2;
  }

  /** Numbers only the rows in view, so that a long file costs no more than a short one. */
  #drawMargin(): void {
    const { scrollTop, clientHeight } = this.#area;
    const height = this.#lineHeight();
    const first = Math.floor(scrollTop / height);
    const length = Math.ceil(clientHeight / height) + 1;
    const numbers = find("#numbers");
    numbers.textContent = Array.from({ length }, (_, row) => first + row + 1).join("\n");
    numbers.style.top = `${first * height - scrollTop}px`;
    const fault = find("#fault");
    fault.hidden = this.#faultyLine === undefined;
    fault.style.top = `${((this.#faultyLine ?? 1) - 1) * height - scrollTop}px`;
  }

  #lineHeight(): number {
    return Number.parseFloat(getComputedStyle(this.#area).lineHeight);
  }
}
