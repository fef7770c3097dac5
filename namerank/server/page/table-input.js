// The pasted text or the file, and which of its columns hold names. Both outlast a reload.

import { byId, element, fillMenu, number, say, smallButton, warn } from "./elements.js";
import { choice, onChoice, takesOrigins } from "./language.js";
import { RefusedInput, inBase64, pause, request } from "./requests.js";
import { served } from "./served.js";
import { load, save } from "./storage.js";

const PAUSE_MS = 150;

const [pasted, fileField, picker, status] = ["names", "file", "picker", "input-status"].map(byId);
const [ticks, sheets, origins] = ["columns", "sheet", "origin-column"].map(byId);
const [hasHeader, apart] = ["has-header", "apart"].map(byId);

let file; // its name, and its content in Base64
let picks = {}; // what the user has chosen, under the keys that requests have
let width; // of the table that the picks are for
let likeliest; // the column that is ticked until the user chooses
let saving;
let asking = new AbortController();
let outlined = Promise.resolve();

/** The table as requests take it, with the choice of model that goes with it. */
export async function chosenTable() {
  await outlined;
  if (!file && !pasted.value.trim()) throw new RefusedInput("Paste some names, or choose a file.");
  if (picks.columns?.length === 0) throw new RefusedInput("Tick the columns that hold names.");
  const origin_column = takesOrigins() ? (picks.origin_column ?? null) : null;
  const table = { ...(await sentTable()), ...picks, origin_column };
  return [table, origin_column === null ? choice() : { ...choice(), origin: null }];
}

export async function restoreInput() {
  const [text, savedFile, saved] = await Promise.all(
    ["text", "file", "picks"].map((key) => load(["input", key])),
  );
  if (file || pasted.value) return; // the user was quicker
  [pasted.value, file, picks, width] = [text ?? "", savedFile, saved?.picks ?? {}, saved?.width];
  update();
}

async function sentTable() {
  if (file) return file;
  return { content: await inBase64(checkedSize(new Blob([pasted.value]))) };
}

function checkedSize(blob) {
  if (blob.size <= served.most_file_bytes) return blob;
  const limit = `${number(served.most_file_bytes)} bytes`;
  throw new RefusedInput(
    `The page takes tables of up to ${limit}. Use namerank table for this one.`,
  );
}

function setPicks(chosen) {
  picks = chosen;
  save(["input", "picks"], { picks, width });
  showPicks();
}

function setFile(chosen) {
  file = chosen;
  save(["input", "file"], file);
  picker.hidden = true;
  setPicks({});
  update();
}

async function takeFile(chosen, ...others) {
  try {
    if (others.length) throw new RefusedInput("Drop one file at a time.");
    setFile({ name: chosen.name, content: await inBase64(checkedSize(chosen)) });
  } catch (error) {
    warn(status, error.message);
  }
}

function update(delay = 0) {
  byId("paste").hidden = Boolean(file);
  byId("chosen-file").hidden = !file;
  byId("file-name").textContent = file?.name ?? "";
  asking.abort();
  asking = new AbortController();
  outlined = outline(delay, asking.signal);
}

async function outline(delay, signal) {
  say(status, file && "Reading the file…");
  if (!file && !pasted.value.includes("\t")) {
    picker.hidden = true;
    if (Object.keys(picks).length) setPicks({});
    return;
  }
  try {
    await pause(delay, signal);
    const { sheet, has_header } = picks;
    showOutline(
      await request("page/columns", { ...(await sentTable()), sheet, has_header }, signal),
    );
  } catch (error) {
    if (signal.aborted) return;
    const mayRetry = !(error instanceof RefusedInput);
    warn(status, error.message, mayRetry && smallButton("Try again", () => update()));
  }
}

function showOutline(found) {
  const { columns, sheets: names, has_header, has_fixed_header } = found;
  const labels = columns.map(({ label }, at) => label || `column ${at + 1}`);
  const filled = [...columns.keys()].filter((at) => columns[at].samples.length);
  const kept =
    columns.length === width ? picks : { sheet: picks.sheet, has_header: picks.has_header };
  [width, likeliest] = [columns.length, found.likeliest];
  byId("picker-title").textContent =
    width > 1 ? `There are ${width} columns. Tick those that hold names.` : "There is one column.";
  ticks.replaceChildren(...filled.map((at) => tick(at, labels[at], columns[at].samples)));
  fillMenu(
    sheets,
    names.toSorted().map((name) => new Option(name, name)),
    names[0],
  );
  fillMenu(origins, [new Option("None", ""), ...filled.map((at) => new Option(labels[at], at))]);
  hasHeader.checked = has_header;
  hasHeader.parentElement.hidden = has_fixed_header;
  picker.hidden = false;
  say(status);
  setPicks(kept);
}

function tick(value, label, samples) {
  const examples = samples.flatMap((each) => [element("bdi", {}, each), ", "]).slice(0, -1);
  return element(
    "label",
    { className: "tick" },
    element("input", { type: "checkbox", value }),
    element(
      "span",
      {},
      element("bdi", {}, label),
      " ",
      element("span", { className: "note" }, ...examples),
    ),
  );
}

function showPicks() {
  for (const box of ticks.querySelectorAll("input")) {
    box.checked = (picks.columns ?? [likeliest]).includes(Number(box.value));
  }
  apart.checked = picks.one_person === false;
  apart.parentElement.hidden = !(picks.columns?.length > 1);
  origins.value = picks.origin_column ?? "";
  origins.parentElement.hidden = !takesOrigins() || origins.length < 3;
}

function readPicks() {
  setPicks({
    ...picks,
    columns: [...ticks.querySelectorAll(":checked")].map((box) => Number(box.value)),
    origin_column: origins.value ? Number(origins.value) : null,
    one_person: apart.checked ? false : null,
  });
}

function hasFiles(event) {
  return event.dataTransfer.types.includes("Files");
}

pasted.addEventListener("input", () => {
  // A keyboard that pastes line by line would otherwise save the whole text for each line.
  clearTimeout(saving);
  saving = setTimeout(() => save(["input", "text"], pasted.value));
  update(PAUSE_MS);
});
for (const each of [ticks, origins, apart]) each.addEventListener("change", readPicks);
hasHeader.addEventListener("change", () => {
  setPicks({ ...picks, has_header: hasHeader.checked });
  update();
});
sheets.addEventListener("change", () => {
  setPicks({ sheet: sheets.value });
  update();
});
byId("choose-file").addEventListener("click", () => fileField.click());
byId("remove-file").addEventListener("click", () => {
  setFile(undefined);
  pasted.focus();
});
fileField.addEventListener("change", async () => {
  if (fileField.files.length) await takeFile(...fileField.files);
  fileField.value = ""; // so that the same file can be chosen again, once it has been changed
});
// Anywhere on the page, since a drop that missed would make the browser leave it.
document.addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  byId("column").scrollIntoView({ block: "nearest" });
  takeFile(...event.dataTransfer.files);
});
onChoice(showPicks);
