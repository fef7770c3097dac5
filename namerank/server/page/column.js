// A pasted column of names, as a table to correct and download.

import { csv } from "./csv.js";
import {
  RefusedInput, UNSURE, chanceOf, element, percent, request, say, targetLanguage,
} from "./shared.js";

const BATCH = 200;
const CANDIDATES = 10;

const input = document.getElementById("names");
const status = document.getElementById("table-status");
const table = document.getElementById("table");
const download = document.getElementById("download");

let model;
let tableModel; // which made the rows; choosing another must not discard corrections
let rows = []; // each has a name, its result or a fault, and the chosen text
let latest = 0;

export function useForColumn(chosen) {
  model = chosen;
}

async function convert() {
  const [turn, used] = [++latest, model];
  // Blank lines keep their rows, so that the download lines up with the column that was pasted.
  const names = input.value.trimEnd().split("\n").map((line) => line.trim());
  if (!used || !names.some(Boolean)) return say(status, "Paste some names first.", true);
  const made = [];
  try {
    for (let start = 0; start < names.length; start += BATCH) {
      say(status, `${start} of ${names.length} done…`);
      made.push(...(await rowsFor(names.slice(start, start + BATCH), used)));
      if (turn !== latest) return;
    }
  } catch (error) {
    if (turn === latest) say(status, error.message, true);
    return;
  }
  if (used === tableModel) keepCorrections(made);
  [rows, tableModel] = [made, used];
  showRows();
}

/** A refused name gets a row that says why, and does not stop the others. */
async function rowsFor(names, used) {
  try {
    const body = { model: used.name, names: names.filter(Boolean), n: CANDIDATES };
    const { results } = await request("transliterate", body);
    return names.map((name) => {
      const result = name ? results.shift() : undefined;
      return { name, result, chosen: result?.candidates[0].text ?? "" };
    });
  } catch (error) {
    if (!(error instanceof RefusedInput)) throw error;
    if (names.length === 1) {
      return [{ name: names[0], fault: error.message, chosen: "" }];
    }
    const half = names.length >> 1;
    return [...(await rowsFor(names.slice(0, half), used)), ...(await rowsFor(names.slice(half), used))];
  }
}

function keepCorrections(made) {
  const earlier = new Map(rows.map((row) => [row.name, []]));
  for (const row of rows) earlier.get(row.name).push(row.chosen);
  for (const row of made) row.chosen = earlier.get(row.name)?.shift() ?? row.chosen;
}

function isCorrected(row) {
  return Boolean(row.result) && row.chosen !== row.result.candidates[0].text;
}

function showRows() {
  const named = rows.filter((row) => row.name);
  const body = element("tbody", {});
  for (const row of named) body.append(tableRow(row));
  table.tBodies[0].replaceWith(body);
  table.hidden = download.disabled = false;
  const unsure = named.filter((row) => row.result?.confidence < UNSURE).length;
  const refused = named.filter((row) => row.fault).length;
  const counts = [`${named.length} ${named.length === 1 ? "name" : "names"} with ${tableModel.name}`];
  if (unsure) counts.push(`${unsure} to check`);
  if (refused) counts.push(`${refused} refused`);
  say(status, `${counts.join(", ")}. Pick another candidate, or type your own.`, refused > 0);
}

function tableRow(row) {
  const name = element("th", { scope: "row" }, element("bdi", {}, row.name));
  if (row.fault) {
    return element("tr", {}, name, element("td", { colSpan: 3, className: "warning" }, row.fault));
  }
  const { candidates, confidence } = row.result;
  const shared = { dir: "auto", lang: targetLanguage(tableModel) };
  const field = element("input", { ...shared, type: "text", spellcheck: false });
  const options = candidates.map((each) =>
    // The isolates keep the percentage from turning round beside right-to-left text.
    new Option(`${percent(chanceOf(row.result, each))}: \u2068${each.text}\u2069`, each.text));
  const menu = element("select", { lang: shared.lang }, ...options);
  const verdict = element("td", {});
  field.ariaLabel = `Your choice for ${row.name}`;
  menu.ariaLabel = `Candidates for ${row.name}`;

  function choose(text) {
    row.chosen = menu.value = text;
    if (field.value !== text) field.value = text; // setting it would end an input method's work
    const isUnsure = !isCorrected(row) && confidence < UNSURE;
    const own = percent(confidence) + (isUnsure ? ", check" : "");
    say(verdict, isCorrected(row) ? "corrected" : own, isUnsure);
  }

  choose(row.chosen);
  field.addEventListener("input", () => choose(field.value));
  menu.addEventListener("change", () => choose(menu.value));
  return element("tr", {}, name, element("td", {}, field), element("td", {}, menu), verdict);
}

function save() {
  const lines = rows.map((row) => {
    const confidence = isCorrected(row) ? "" : (row.result?.confidence ?? "");
    return [row.name, row.chosen, confidence, row.fault ?? (isCorrected(row) ? "corrected" : "")];
  });
  const text = csv([["source", "target", "confidence", "note"], ...lines]);
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv;charset=utf-8" }));
  element("a", { href, download: `names-${tableModel.name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

document.getElementById("convert").addEventListener("click", convert);
download.addEventListener("click", save);
input.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.isComposing) convert();
});
