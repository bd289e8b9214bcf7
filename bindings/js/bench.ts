// npm run bench -- FOLDER...: times the built package and @viz-js/viz on each graph, to SVG.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { gzipSync } from "node:zlib";
import { graphFiles } from "./test/support.js";

const PACKAGES = ["orthodot", "@viz-js/viz"];
const PATIENCE_MS = 60_000;

/** Answers first with the time to start, and then with the best of up to five runs of each text. */
const TIMER = `
  const { parentPort, workerData } = require("node:worker_threads");
  const start = performance.now();
  import(workerData).then((module) => module.instance()).then((viz) => {
    parentPort.postMessage(performance.now() - start);
    parentPort.on("message", (text) => {
      const times = [];
      while (times.length < 5 && !(times[0] > 1000)) {
        const start = performance.now();
        viz.renderString(text, { format: "svg" });
        times.push(performance.now() - start);
      }
      parentPort.postMessage(Math.min(...times));
    });
  });`;

for (const name of PACKAGES) {
  const size = gzipSync(readFileSync(fileURLToPath(import.meta.resolve(name)))).length;
  const [worker, time] = await start(name);
  console.log(`${name}: ${Math.round(size / 1000)} KB gzipped, ready in ${time.toFixed(0)} ms`);
  await worker.terminate();
}
for (const folder of process.argv.slice(2)) {
  const files = graphFiles(resolve(process.env.INIT_CWD ?? ".", folder));
  const times: (number | undefined)[][] = [];
  for (const name of PACKAGES) times.push(await timeEach(name, files));
  const shared = [...files.keys()].filter((file) => times.every((each) => each[file]));
  console.log(`\n${folder}: times are of the ${shared.length} of ${files.length} that both draw`);
  const rows = times.map((each, index) => {
    const sorted = shared.map((file) => each[file] ?? 0).sort((a, b) => a - b);
    return {
      package: PACKAGES[index],
      "median ms": sorted[sorted.length >> 1]?.toFixed(1),
      "longest ms": sorted.at(-1)?.toFixed(0),
      "total ms": sorted.reduce((sum, time) => sum + time, 0).toFixed(0),
      [`failed or over ${PATIENCE_MS / 1000} s`]: each.filter((time) => !time).length,
    };
  });
  console.table(rows);
}

async function start(name: string): Promise<[Worker, number]> {
  const worker = new Worker(TIMER, {
    eval: true,
    execArgv: [],
    workerData: import.meta.resolve(name),
  });
  const [time] = await once(worker, "message");
  return [worker, time];
}

async function timeEach(name: string, files: string[]): Promise<(number | undefined)[]> {
  const times: (number | undefined)[] = [];
  let [worker] = await start(name);
  for (const file of files) {
    worker.postMessage(readFileSync(file, "utf8"));
    const answer = once(worker, "message", { signal: AbortSignal.timeout(PATIENCE_MS) });
    const [time] = await answer.catch(() => []);
    times.push(time);
    if (time === undefined) {
      await worker.terminate();
      [worker] = await start(name);
    }
  }
  await worker.terminate();
  return times;
}
