// Starting, cancelling and continuing a run, and which run is shown.

import { languageOf } from "./decisions.js";
import { byId, isComposing, number, say, smallButton, warn } from "./elements.js";
import { AUTO, choice, onChoice, openMenu, switchesFor } from "./language.js";
import { RefusedInput } from "./requests.js";
import { refreshReview, showReview } from "./review.js";
import { Run } from "./run.js";
import { refreshServed } from "./served.js";
import { clearAll } from "./storage.js";
import { chosenTable, isEarlier, onInput, restoreInput } from "./table-input.js";

const SLOW_MS = 5000;
const FORGET = "Remove all names and corrections, in every language, from this browser?";

const [status, cancel] = ["table-status", "stop"].map(byId);

let run; // the one that is shown
let running; // its controller, while it runs

export async function restoreWork() {
  await restoreInput();
  await showSaved(async () => (await Run.saved(choice())) ?? Run.latest());
}

function start() {
  work(start, async (signal) => {
    const [table, chosen] = await chosenTable();
    signal.throwIfAborted();
    show(await Run.start(table, chosen, signal));
    if (byId("column").contains(document.activeElement)) byId("column").scrollIntoView();
  });
}

function resume() {
  work(resume, () => {});
}

/** `prepare` settles which run is meant, and `again` is for trying once more. */
async function work(again, prepare) {
  running?.abort();
  const own = (running = new AbortController());
  let slow;
  const showProgress = (message) => {
    clearTimeout(slow);
    slow = setTimeout(() => warn(status, message, "Still waiting for the server."), SLOW_MS);
    say(status, message);
    refreshReview(true);
  };
  const onBatch = () => showProgress(`${doneSoFar()}…`);
  let [isPrepared, fault] = [false, undefined];
  cancel.hidden = false;
  showProgress("Reading the names…");
  try {
    await prepare(own.signal);
    isPrepared = true;
    onBatch();
    await run.finish(own.signal, onBatch);
  } catch (error) {
    fault = own.signal.aborted ? undefined : error;
  }
  clearTimeout(slow);
  if (running !== own) return;
  running = undefined;
  cancel.hidden = true;
  refreshReview(false);
  if (isPrepared) return showEnd(fault);
  const retry = fault && !(fault instanceof RefusedInput) && retrying("Try again", again);
  const goOn = run && !run.isFinished && retrying("Continue the last run", resume);
  warn(status, fault?.message ?? "Cancelled.", retry, goOn);
}

function retrying(label, again) {
  return smallButton(label, () => {
    refreshServed();
    again();
  });
}

function doneSoFar() {
  const done = run.cells.filter((cell) => run.answerOf(cell)).length;
  return `${number(done)} of ${number(run.cells.length)} done`;
}

function showEnd(fault) {
  if (!run.isFinished) {
    const kept = `Stopped with ${doneSoFar()}. Those are kept.`;
    return warn(status, fault?.message, kept, retrying("Continue", resume));
  }
  const advice = commonAdvice();
  const switches = advice ? switchesFor(advice, start) : [];
  const kept = run.cells.filter((cell) => run.answerOf(cell).language === "unchanged");
  if (2 * kept.length > run.cells.length) {
    const remedies = advice ? switches : [smallButton("Choose another script", openMenu)];
    warn(
      status,
      "Done. Most of these names are in that script already, and were kept.",
      ...remedies,
    );
  } else if (advice) {
    warn(status, "This model cannot read most of these names.", ...switches);
  } else {
    say(status, "Done.");
  }
}

async function noteEarlierList() {
  const shown = run;
  const isOld = Boolean(shown) && (await isEarlier(shown.table));
  if (shown === run) byId("earlier-list").hidden = !isOld;
}

/** If most names are another model's: the readers that they have in common, or else auto-en. */
function commonAdvice() {
  const given = run.cells.map((cell) => run.answerOf(cell).advice).filter(Boolean);
  if (2 * given.length <= run.cells.length || run.choice.model !== choice().model) return undefined;
  const isOneScript = given.every(({ script }) => script === given[0].script);
  const shared = given[0].readers.filter((name) =>
    given.every(({ readers }) => readers.includes(name)),
  );
  return isOneScript && (shared.length || !given[0].readers.length)
    ? { readers: shared, script: given[0].script }
    : { readers: [AUTO] };
}

function show(chosen) {
  run = chosen;
  showReview(run);
  noteEarlierList();
}

/** Unless a run has started, or another language was chosen, while it was being loaded. */
async function showSaved(find) {
  const [language, before] = [languageOf(choice()), run];
  const saved = await find();
  if (!saved || running || run !== before || language !== languageOf(choice())) return;
  show(saved);
  refreshReview(false);
  showEnd();
}

onInput(noteEarlierList);
onChoice(() => {
  if (!run || languageOf(run.choice) !== languageOf(choice())) showSaved(() => Run.saved(choice()));
});
byId("convert").addEventListener("click", start);
cancel.addEventListener("click", () => {
  running.abort();
  byId("convert").focus();
});
byId("names").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !isComposing(event)) start();
});
byId("forget").addEventListener("click", async () => {
  if (!confirm(FORGET)) return;
  running?.abort();
  await clearAll();
  location.reload();
});
