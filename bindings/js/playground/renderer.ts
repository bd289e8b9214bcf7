import type { Job, Outcome } from "./worker.js";

/** `worker.ts` with the package in it, which the build puts in. */
declare const WORKER_SOURCE: string;

const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** A worker that has only the latest job. */
export class Renderer {
  #worker: Worker | undefined;
  #isBusy = false;

  start(job: Job, done: (outcome: Outcome) => void): void {
    if (this.#isBusy) this.stop();
    this.#worker ??= new Worker(WORKER_URL);
    this.#isBusy = true;
    this.#worker.onmessage = ({ data }: MessageEvent<Outcome>) => {
      this.#isBusy = false;
      done(data);
    };
    this.#worker.onerror = ({ message = "the worker could not start" }) => {
      this.stop();
      const errors = [{ level: "error" as const, message }];
      done({ result: { status: "failure", output: undefined, errors }, milliseconds: 0 });
    };
    this.#worker.postMessage(job);
  }

  stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
