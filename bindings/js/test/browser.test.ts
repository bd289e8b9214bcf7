// The playground, ORTHODOT_PLAYGROUND, and the package itself, in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { after, type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import * as orthodot from "orthodot";
import { chromium, type Page } from "playwright-core";
import { setting } from "./support.js";

declare const Viz: typeof orthodot;

const viz = await orthodot.instance();
const playground = pathToFileURL(setting("ORTHODOT_PLAYGROUND")).href;
const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
});
after(() => browser.close());

/** Fails the test if the page throws, opens a dialog, or asks for anything but itself. */
async function open(context: TestContext, address: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.setDefaultTimeout(120_000);
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(playground) && !/^(blob|data):/.test(url)) faults.push(url);
  });
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  return page;
}

function link(text: string, engines = "dot"): string {
  return `${playground}#engines=${engines}&graph=${deflateSync(text).toString("base64url")}`;
}

async function drawn(page: Page, engine = "dot"): Promise<string> {
  const pane = page.locator(`[data-engine=${engine}][data-state=drawn]`);
  await pane.locator("img").evaluate((image: HTMLImageElement) => image.decode());
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    pane.getByLabel("Download").click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}

/** Waits until the page has taken up what `edit` does, which it shows in its address. */
async function change(page: Page, edit: () => Promise<unknown>): Promise<void> {
  const before = page.url();
  await edit();
  await page.waitForURL((url) => url.href !== before);
}

function type(page: Page, text: string): Promise<void> {
  return change(page, () => page.fill("#text", text));
}

test("it opens on a sample, with engines side by side", async (context) => {
  const page = await open(context, playground);
  const drawings = new Set<string>();
  for (const engine of ["dot", "ortho", "grid", "sketch-ortho"]) {
    drawings.add(await drawn(page, engine));
  }
  assert.equal(drawings.size, 4);
});

test("it redraws what is typed, and its link holds the graph and the engines", async (context) => {
  const page = await open(context, link("graph {}"));
  await drawn(page);
  const text = "digraph { größe -> 大小 }";
  await type(page, text);
  assert.equal(await drawn(page), viz.renderString(text, { format: "svg" }));
  await change(page, () => page.getByLabel("circo", { exact: true }).check());

  const other = await open(context, page.url());
  assert.equal(await drawn(other, "circo"), await drawn(page, "circo"));
  assert.equal(await other.inputValue("#text"), text);
});

test("an error is shown at its line", async (context) => {
  const page = await open(context, link("digraph {\n  a -> b\n  b -> ;\n}", "dot,grid"));
  await page.getByRole("button", { name: /syntax error in line 3/ }).click();
  const caret = await page.$eval("textarea", (area) => area.value.slice(area.selectionStart));
  assert.equal(caret, ";\n}");
  const [fault, area] = [page.locator("#fault"), page.locator("#text")];
  const [row, whole] = [await fault.boundingBox(), await area.boundingBox()];
  assert.ok(row && whole);
  assert.equal(Math.round((row.y - whole.y) / row.height), 2);
  await type(page, "digraph { a }");
  await fault.waitFor({ state: "hidden" });
});

test("a dropped GraphML file is drawn, in its own encoding", async (context) => {
  const page = await open(context, link("graph {}"));
  await drawn(page);
  const xml = `<?xml version="1.0" encoding="ISO-8859-1"?>
    <graphml><graph edgedefault="directed"><node id="café"/></graph></graphml>`;
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "a.graphml"));
      return transfer;
    },
    [...Buffer.from(xml, "latin1")],
  );
  await change(page, () => page.dispatchEvent("#text", "drop", { dataTransfer }));
  assert.match(await drawn(page), />café</);
});

test("a drawing can be zoomed and fitted again", async (context) => {
  const page = await open(context, link("digraph { a -> b }"));
  await drawn(page);
  const width = async (): Promise<number> => (await page.locator("img").boundingBox())?.width ?? 0;
  const fitted = await width();
  await page.getByLabel("Zoom in").click();
  assert.ok((await width()) > 1.4 * fitted);
  await page.getByRole("button", { name: "Fit" }).click();
  assert.equal(await width(), fitted);
});

test("a slow layout leaves the page alive, and gives way to the next", async (context) => {
  const edges = Array.from({ length: 9000 }, (_, n) => `${n % 3001} -- ${(n * n) % 2999}`);
  const page = await open(context, link(`graph { mclimit=1000\n${edges.join("\n")}\n}`, "grid"));
  const worker = page.workers()[0] ?? (await page.waitForEvent("worker"));
  await page.waitForTimeout(1000);
  const ended = new Promise((resolve) => worker.once("close", resolve));
  assert.equal(await page.getAttribute("figure", "data-state"), "busy");
  await type(page, "graph { quick }");
  assert.match(await drawn(page, "grid"), />quick</);
  await ended;
});

test("a stranger's graph runs no script and loads nothing", async (context) => {
  const text = `digraph { stylesheet="style.css"
    a [URL="javascript:alert(1)" image="picture.png" label="</text><script>alert(2)</script>"]
    b [color="<img src=x onerror=alert(3)>" id="b\\" onload=\\"alert(4)"] }`;
  const page = await open(context, link(text));
  assert.doesNotMatch(await drawn(page), /javascript:|<script|style\.css|<image|onload="/);
  await page.getByText("<img src=x onerror=alert(3)>").first().waitFor();
  assert.equal(await page.locator("svg, #messages img").count(), 0);
  await assert.rejects(page.addScriptTag({ content: "alert(5)" }), /Content Security Policy/);
});

test("a damaged or swollen link is reported", async (context) => {
  for (const address of [link("graph { a }").slice(0, -6), link(" ".repeat(5 << 20))]) {
    await (await open(context, address)).getByText("This link is cut short").waitFor();
  }
});

test("the package makes an SVG element in a page", async (context) => {
  const page = await open(context, "about:blank");
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve("orthodot/global") });
  const found = await page.evaluate(async () => {
    const trustedTypePolicy = {
      createHTML(svg: string): string {
        return svg.replaceAll("raw", "vetted");
      },
    };
    const element = (await Viz.instance()).renderSVGElement("graph { raw }", { trustedTypePolicy });
    return [element instanceof SVGSVGElement, element.querySelector("text")?.textContent];
  });
  assert.deepEqual(found, [true, "vetted"]);
});
