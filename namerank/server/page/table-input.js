// The pasted text or the file, and which of its columns hold names. Both outlast a reload.

import { decisionsFor } from "./decisions.js";
import { byId, countOf, element, fillMenu, number, say, smallButton, warn } from "./elements.js";
import { choice, onChoice, takesOrigins, titleOf } from "./language.js";
import { RefusedInput, inBase64, pause, request } from "./requests.js";
import { served } from "./served.js";
import { load, save } from "./storage.js";

const PAUSE_MS = 150;

const [pasted, fileField, picker, status] = ["names", "file", "picker", "input-status"].map(byId);
const [ticks, sheets, origins] = ["columns", "sheet", "origin-column"].map(byId);
const [hasHeader, apart, encodings] = ["has-header", "apart", "encoding"].map(byId);
const listeners = [];

let file; // its name, and its content in Base64
let picks = {}; // what the user has chosen, under the keys that requests have
let width; // of the table that the picks are for
let likeliest; // the column that is ticked until the user chooses
let topLine = ""; // of the pasted text
let saving;
let noticing;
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

export function onInput(listener) {
  listeners.push(listener);
}

/** Whether a table has other names than those that are given now, if any are. */
export async function isEarlier(table) {
  if (!file && !pasted.value.trim()) return false;
  const { content } = await sentTable().catch(() => ({}));
  return content !== table.content || picks.sheet !== table.sheet;
}

export async function restoreInput() {
  const [text, savedFile, saved] = await Promise.all(
    ["text", "file", "picks"].map((key) => load(["input", key])),
  );
  if (file || pasted.value) return; // the user was quicker
  [pasted.value, file, picks, width] = [text ?? "", savedFile, saved?.picks ?? {}, saved?.width];
  topLine = pasted.value.split("\n", 1)[0];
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
  picker.hidden = hasHeader.parentElement.hidden = true;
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
  encodings.parentElement.hidden = !file || /\.(xls[xmb]?|ods)$/i.test(file.name);
  asking.abort();
  asking = new AbortController();
  outlined = outline(delay, asking.signal);
  clearTimeout(noticing);
  noticing = setTimeout(() => listeners.forEach((listener) => listener()), delay);
}

async function outline(delay, signal) {
  say(status, file && "Reading the file…");
  if (!file && !pasted.value.includes("\t")) {
    picker.hidden = true;
    if (Object.keys(picks).some((key) => key !== "has_header"))
      setPicks({ has_header: picks.has_header });
    hasHeader.checked = Boolean(picks.has_header);
    hasHeader.parentElement.hidden = !pasted.value.trim().includes("\n");
    return;
  }
  try {
    await pause(delay, signal);
    showOutline(await request("page/columns", { ...(await sentTable()), ...reading() }, signal));
  } catch (error) {
    if (signal.aborted) return;
    const mayRetry = !(error instanceof RefusedInput);
    warn(status, error.message, mayRetry && smallButton("Try again", () => update()));
  }
}

/** Of the picks, those that say how to read the table. */
function reading() {
  const { sheet, has_header, encoding } = picks;
  return { sheet, has_header, encoding };
}

function showOutline(found) {
  const { columns, sheets: names, has_header, has_fixed_header } = found;
  const labels = columns.map(({ label }, at) => label || `column ${at + 1}`);
  const filled = [...columns.keys()].filter((at) => columns[at].samples.length);
  const kept = columns.length === width ? picks : reading();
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
  if (found.checked.length) offerToTakeUp(found.checked);
}

/** From an earlier download, so that work can go on in another browser. */
function offerToTakeUp(checked) {
  const count = countOf(checked.length, "checked answer");
  const takeUp = () => {
    const decisions = decisionsFor(choice());
    for (const [name, text, verdict] of checked) {
      decisions.takeUp(file?.name ?? "", name, { text, verdict });
    }
    say(
      status,
      `Took up ${count} for ${titleOf({ ...choice(), origin: null })}.`,
      "Now give the table as it was before it was answered.",
    );
  };
  say(
    status,
    `This table has been answered already, and has ${count}.`,
    smallButton("Take them up", takeUp),
  );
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
  encodings.value = picks.encoding ?? "";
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
  const [top] = pasted.value.split("\n", 1);
  if (top !== topLine && picks.has_header) setPicks({ ...picks, has_header: undefined });
  topLine = top;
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
encodings.addEventListener("change", () => {
  setPicks({ ...picks, encoding: encodings.value || undefined });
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
