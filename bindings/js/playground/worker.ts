// Lays graphs out off the page's thread, where the page can end a layout that is out of date.

import { instance, type RenderOptions, type RenderResult } from "orthodot";

export interface Job {
  text: string;
  options: RenderOptions;
}

export interface Outcome {
  result: RenderResult;
  milliseconds: number;
}

const ready = instance();

addEventListener("message", async ({ data }: MessageEvent<Job>) => {
  try {
    const viz = await ready;
    const start = performance.now();
    const result = viz.render(data.text, { ...data.options, format: "svg", safe: true });
    postMessage({ result, milliseconds: performance.now() - start } satisfies Outcome);
  } catch (error) {
    // A rejected promise would not reach the page.
    reportError(error);
  }
});
