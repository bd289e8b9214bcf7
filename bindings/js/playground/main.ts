// Joins the editor, the panes, files and links.

import { find } from "./dom.js";
import { Editor } from "./editor.js";
import { readFile } from "./file.js";
import { fromFragment, MOST_BYTES, type State, toFragment } from "./link.js";
import { type Choice, Pane } from "./pane.js";

/** The graph of an empty link, which the build puts in. */
declare const SAMPLE: string;

const TYPING_PAUSE_MS = 120;
const ORTHOGONAL_LAYERS: Choice = {
  name: "ortho",
  flags: "-Gsplines=ortho",
  options: { graphAttributes: { layout: "dot", splines: "ortho" } },
};
const CHOICES = [
  engine("dot"),
  ORTHOGONAL_LAYERS,
  ...["grid", "partition", "sketch-ortho", "layered-aspect", "neato", "twopi", "circo"].map(engine),
];
const FIRST_STATE: State = { text: SAMPLE, engines: ["dot", "ortho", "grid", "sketch-ortho"] };

const panes = new Map<string, Pane>();
const boxes = new Map(CHOICES.map((choice) => [choice, addCheckbox(choice)]));
const share = find("#share");
const picker = find<HTMLInputElement>("#file");
let pause: ReturnType<typeof setTimeout> | undefined;
const editor = new Editor(() => {
  clearTimeout(pause);
  pause = setTimeout(redraw, TYPING_PAUSE_MS);
});

share.onclick = copyLink;
find("#open").onclick = () => picker.click();
picker.onchange = () => openFile(picker.files?.[0]);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (file) event.preventDefault();
  openFile(file);
});
addEventListener("hashchange", followLink);
followLink();

function engine(name: string): Choice {
  // A graph's own `layout` would beat Graphviz's engines, and make their panes all the same.
  return { name, flags: `-K${name}`, options: { engine: name, graphAttributes: { layout: name } } };
}

function addCheckbox(choice: Choice): HTMLInputElement {
  const box = Object.assign(document.createElement("input"), { type: "checkbox" });
  box.onchange = () => {
    arrangePanes();
    panes.get(choice.name)?.draw(editor.text, report);
    report();
    updateAddress();
  };
  const label = document.createElement("label");
  label.append(box, choice.name);
  find("#engines").append(label);
  return box;
}

function arrangePanes(): void {
  for (const [choice, { checked }] of boxes) {
    if (checked) {
      const pane = panes.get(choice.name) ?? new Pane(choice);
      panes.set(choice.name, pane);
      find("#panes").append(pane.element);
    } else {
      panes.get(choice.name)?.close();
      panes.delete(choice.name);
    }
  }
}

function redraw(): void {
  for (const pane of panes.values()) pane.draw(editor.text, report);
  updateAddress();
}

function report(): void {
  editor.report([...panes.values()].flatMap((pane) => pane.errors));
}

async function openFile(file: File | undefined): Promise<void> {
  if (file === undefined) return;
  try {
    editor.text = await readFile(file);
    redraw();
  } catch (error) {
    editor.report([{ message: `${file.name} was not opened: ${(error as Error).message}` }]);
  }
  // The same file can then be chosen again.
  picker.value = "";
}

async function followLink(): Promise<void> {
  const state = await fromFragment(location.hash).catch(() => "damaged" as const);
  const { text, engines } = typeof state === "object" ? state : FIRST_STATE;
  for (const [{ name }, box] of boxes) box.checked = engines.includes(name);
  arrangePanes();
  if (state === "damaged") {
    const message = `This link is cut short or damaged, or holds over ${MOST_BYTES >> 20} MiB.`;
    editor.report([{ message }]);
    return;
  }
  editor.text = text;
  redraw();
}

async function updateAddress(): Promise<void> {
  const { text } = editor;
  const fragment = await toFragment({ text, engines: [...panes.keys()] });
  if (text === editor.text) history.replaceState(null, "", fragment);
  share.textContent = "Copy link";
}

async function copyLink(): Promise<void> {
  await updateAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    share.textContent = "Copied";
  } catch {
    share.textContent = "Copy it from the address bar";
  }
}
