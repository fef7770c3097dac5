// A run's rows, which of them are left to check, and what to know about how it was read.

import { onDecision } from "./decisions.js";
import { offerDownloads } from "./downloads.js";
import { byId, countOf, element, isolated, number } from "./elements.js";
import { titleOf } from "./language.js";
import { LongList } from "./long-list.js";
import { inPageTerms } from "./requests.js";
import { ReviewRow } from "./review-row.js";
import { saveNow, savedUnder } from "./storage.js";

const COUNTED = {
  corrected: "corrected",
  confirmed: "confirmed",
  "filled in": "filled in",
  refused: "refused",
  waiting: "not answered",
};
const SHOWN_ORIGINS = 5;

const [counts, filter] = ["counts", "only-to-check"].map(byId);
const list = new LongList(byId("table"), (cell) => new ReviewRow(run, cell, goOnFrom));

let run;
let listed; // how many of its cells have been put in the list, or passed over

/** If the user is typing in a row that the new run has too, they can go on. */
export function showReview(chosen) {
  const typing = list.rows.find((row) => row.field === document.activeElement);
  const { selectionStart, selectionEnd } = typing?.field ?? {};
  run = chosen;
  byId("review").hidden = false;
  listAgain();
  const isSame = ({ name, place }) => name === typing.cell.name && place === typing.cell.place;
  const index = typing ? list.items.findIndex(isSame) : -1;
  if (index < 0) return;
  list.rowAt(index).field.focus();
  list.rowAt(index).field.setSelectionRange(selectionStart, selectionEnd);
}

export function refreshReview(isRunning) {
  if (!run) return;
  const source = run.table.name ? isolated(run.table.name) : "the pasted names";
  byId("review-title").textContent = `Review ${source}: ${titleOf(run.choice)}`;
  listMore();
  refreshRows();
  showNotes();
  offerDownloads(run, isRunning);
}

function listAgain() {
  list.clear();
  listed = 0;
  listMore();
}

/** A row that is dealt with stays listed, so that nothing moves under the user's hands. */
function listMore() {
  const unlisted = run.cells.slice(listed);
  const waiting = filter.checked ? unlisted.findIndex((cell) => !run.answerOf(cell)) : -1;
  const ready = waiting < 0 ? unlisted : unlisted.slice(0, waiting);
  const isWanted = (cell) => !filter.checked || ["check", "refused"].includes(stateOf(cell));
  listed += ready.length;
  list.append(ready.filter(isWanted));
}

function stateOf(cell) {
  return run.outcomeOf(cell).state;
}

function refreshRows() {
  if (!run) return;
  for (const row of list.rows) row.refresh();
  const tally = { check: 0 };
  for (const state of run.cells.map(stateOf)) tally[state] = (tally[state] ?? 0) + 1;
  const [names, rows] = [run.cells.length, run.layout.rows.length];
  const size = countOf(names, "name") + (names === rows ? "" : ` in ${countOf(rows, "row")}`);
  const others = Object.entries(COUNTED)
    .filter(([state]) => tally[state])
    .map(([state, word]) => `, ${number(tally[state])} ${word}`);
  const text = `${size}: ${tally.check ? number(tally.check) : "none"} to check${others.join("")}.`;
  if (counts.textContent !== text) counts.textContent = text; // or a screen reader would repeat it
}

/** To the next row to check, or else to the first. */
function goOnFrom(cell) {
  const isToCheck = (each) => stateOf(each) === "check";
  const here = list.items.indexOf(cell);
  let next = list.items.findIndex((each, at) => at > here && isToCheck(each));
  // A correction can have marked rows that the filter had left out.
  if (next < 0 && filter.checked && run.cells.slice(0, listed).some(isToCheck)) listAgain();
  if (next < 0) next = list.items.findIndex(isToCheck);
  if (next < 0) return;
  const { element: row, field } = list.rowAt(next);
  field.focus({ preventScroll: true });
  field.setSelectionRange(field.value.length, field.value.length);
  row.scrollIntoView({ block: "nearest" });
}

function showNotes() {
  const { labels, persons, notes } = run.layout;
  const together = persons
    .filter((columns) => columns.length > 1)
    .map(
      (columns) => `Read ${columns.map((at) => labels[at]).join(" and ")} as one person's name.`,
    );
  const unknown = run.persons.filter((_, at) => run.answers[at]?.is_origin_unknown);
  const origins = [...new Set(unknown.map((person) => person.origin))];
  const some = origins.slice(0, SHOWN_ORIGINS).join(", ") + (origins[SHOWN_ORIGINS] ? ", …" : "");
  const lines = [
    ...notes.map(inPageTerms),
    ...together,
    ...(some ? [`These origins are not known, and were not used: ${some}`] : []),
  ];
  byId("review-notes").replaceChildren(
    ...lines.map((line) => element("p", { className: "note" }, line)),
  );
}

onDecision(refreshRows);
filter.checked = savedUnder("only to check").size > 0;
filter.addEventListener("change", () => {
  saveNow("only to check", filter.checked || undefined);
  listAgain();
  byId("review-bar").scrollIntoView({ block: "nearest" });
});
