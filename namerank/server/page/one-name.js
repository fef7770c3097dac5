// Candidates for one name, as it is typed.

import { lettersOf } from "./letters.js";
import { UNSURE, chanceOf, element, percent, request, say, targetLanguage } from "./shared.js";

const SHOWN = 5;
const EXPLAINED = 50; // for each part, so that every shown candidate finds its own
const PAUSE_MS = 80;

const input = document.getElementById("name");
const status = document.getElementById("status");
const list = document.getElementById("candidates");

let model;
let timer;
let isComposing = false;
let latest = 0; // answers can arrive out of order

export function useForOneName(chosen) {
  model = chosen;
  list.replaceChildren();
  update();
}

/** For swapping the languages: the best answer becomes the name. */
export function takeBestAsName() {
  input.value = list.querySelector(".text")?.textContent ?? input.value;
}

function updateSoon() {
  latest++;
  clearTimeout(timer);
  // While an input method is composing, the field holds keystrokes and not yet a name.
  if (!isComposing) timer = setTimeout(update, PAUSE_MS);
}

async function update() {
  const [turn, used, name] = [++latest, model, input.value.trim()];
  if (!name || !used) return show([], "");
  list.ariaBusy = "true";
  try {
    const [{ results: [result] }, explanations] = await Promise.all([
      request("transliterate", { model: used.name, names: [name], n: SHOWN }),
      request("explain", { model: used.name, name, n: EXPLAINED }),
    ]);
    if (turn !== latest) return;
    const items = result.candidates.map((each, at) =>
      item(result, each, lettersOf(at + 1, explanations)),
    );
    show(items, verdict(result), result.confidence < UNSURE);
  } catch (error) {
    if (turn === latest) show([], error.message, true);
  }
}

function show(items, message, isWarning) {
  list.replaceChildren(...items);
  list.ariaBusy = "false";
  say(status, message, isWarning);
}

function verdict({ confidence }) {
  if (confidence === 0) return "The model cannot read all of this, and copied some. Check the language.";
  const advice = confidence < UNSURE ? " Look at the others too." : "";
  return `Confidence in the first candidate: ${percent(confidence)}.${advice}`;
}

function item(result, candidate, letters) {
  const chance = chanceOf(result, candidate);
  const meter = element("meter", { value: chance, ariaHidden: "true" });
  return element(
    "li",
    {},
    element("bdi", { className: "text", lang: targetLanguage(model) }, candidate.text),
    letters,
    element("span", { className: "chance" }, meter, element("span", {}, percent(chance))),
  );
}

input.addEventListener("input", updateSoon);
input.addEventListener("compositionstart", () => (isComposing = true));
input.addEventListener("compositionend", () => {
  isComposing = false;
  updateSoon();
});
