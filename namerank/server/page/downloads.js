// Taking the work away: the table with its answers, the answers alone, or the glossary.

import { byId, copy, countOf, element, isolated, say, warn } from "./elements.js";
import { inBase64, request } from "./requests.js";

const KINDS = { csv: "CSV", tsv: "TSV", jsonl: "JSON Lines" };
const BLANK = { text: "", confidence: null, review: "" };
// To a spreadsheet, as in namerank/data/text/escaping.py. Copying must work without the server.
const NOT_TEXT = /^[-=+@－＝＋＠]|^(?:[\s.]*\d[-+\d\s.,:/%e]*|true|false)$/i;
const KEPT_MS = 60_000;

const [place, status] = ["downloads", "download-status"].map(byId);

let offered; // the run that the buttons are for

/** Nothing can be taken during a run, since it would be the last list's or half of this one's. */
export function offerDownloads(run, isRunning) {
  if (offered !== run) {
    offered = run;
    say(status);
    place.replaceChildren(
      ...run.layout.extensions.map((extension) =>
        button(`Download ${KINDS[extension] ?? extension}`, () => downloadTable(run, extension)),
      ),
      button("Copy the answers", () => copyAnswers(run)),
      button("Download the glossary", () => downloadGlossary(run)),
    );
  }
  for (const each of place.children) each.disabled = isRunning;
}

function button(label, act) {
  const onclick = () => act().catch((error) => warn(status, error.message));
  return element("button", { type: "button", onclick }, label);
}

/** For each row, the outcome of each chosen column. */
function outcomesOf(run) {
  const rows = new Map(run.layout.rows.map((row) => [row, row.cells.map(() => BLANK)]));
  for (const cell of run.cells) rows.get(cell.row)[cell.column] = run.outcomeOf(cell);
  return [...rows.values()];
}

function asAdded({ text, confidence, review }) {
  return [oneLine(text), confidence, review];
}

function oneLine(text) {
  return text.replace(/\s*[\t\r\n]\s*/g, " ").trim();
}

async function downloadTable(run, extension) {
  const added = outcomesOf(run).map((outcomes) => outcomes.flatMap(asAdded));
  const stem = run.table.name?.replace(/\.\w+(\.gz)?$/, "") ?? "names";
  const name = `${stem}-${suffixOf(run.choice)}.${extension}`;
  const notes = await download(name, { table: run.table, added, extension });
  const unfinished = !run.isFinished && "Some of its rows say “not answered”.";
  say(
    status,
    `Downloaded ${name}.`,
    unfinished,
    ...notes.filter((each) => !run.layout.notes.includes(each)),
  );
}

/** It has one spelling for each name that was decided on in this language, in whichever list. */
async function downloadGlossary({ decisions, choice }) {
  const decided = decisions.all();
  if (!decided.length) {
    return warn(status, "Correct or confirm some rows first. The glossary has only those.");
  }
  const lines = decided.map(([name]) => `${JSON.stringify({ name })}\n`);
  const table = { name: "glossary.jsonl", content: await inBase64(new Blob(lines)) };
  const added = decided
    .map(([, spellings]) => spellings.find((each) => each.verdict === "corrected") ?? spellings[0])
    .map(({ text, verdict }) => [oneLine(text), 1, verdict]);
  const name = `glossary-${suffixOf(choice)}.csv`;
  await download(name, { table, added, extension: "csv" });
  const contested = decided.filter(([, spellings]) => spellings[1]).map(([each]) => isolated(each));
  (contested.length ? warn : say)(
    status,
    `Downloaded ${name}, with ${countOf(decided.length, "name")}.`,
    "Give it to namerank table as --glossary.",
    contested.length > 0 &&
      `It has only one of your spellings for ${contested.join(", ")}. A correction comes first.`,
  );
}

function suffixOf({ model, standard }) {
  return standard ? `${model}-${standard}` : model;
}

/** Gives the server's notes on it. */
async function download(name, body) {
  say(status, "Writing the file…");
  const { content, notes } = await request("page/download", body);
  const bytes = Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
  return notes;
}

/** To paste beside the names. It needs no server. */
async function copyAnswers(run) {
  const rows = outcomesOf(run).map((outcomes) => outcomes.map(({ text }) => asCell(oneLine(text))));
  if (await copy(rows.map((cells) => `${cells.join("\t")}\n`).join(""))) {
    const start = `The first belongs beside row ${run.layout.rows[0]?.number ?? 1} of your table.`;
    say(status, `Copied ${countOf(rows.length, "row")}.`, start);
  } else {
    warn(status, "The browser does not allow copying. Download the table instead.");
  }
}

function asCell(text) {
  if (NOT_TEXT.test(text)) return `'${text}`;
  return text.startsWith('"') ? `"${text.replaceAll('"', '""')}"` : text;
}
