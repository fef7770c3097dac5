// Candidates for one name, as it is typed.

import { drawnAlignment } from "./alignment.js";
import { decisionsFor, plainName } from "./decisions.js";
import {
  UNSURE,
  byId,
  chanceMeter,
  copy,
  element,
  isComposing,
  isolated,
  percent,
  say,
  smallButton,
  warn,
} from "./elements.js";
import {
  choice,
  choose,
  modelNamed,
  onChoice,
  openMenu,
  reverseOf,
  switchesFor,
} from "./language.js";
import { LiveQuery } from "./live-query.js";
import { request } from "./requests.js";

const SHOWN_AT_FIRST = 5;
const SHOWN_MORE = 15;
const HOW_TO_COPY =
  "Choose a candidate to copy it. Enter copies the first, and ↓ reaches the others.";

const [field, status, list] = ["name", "status", "candidates"].map(byId);
const [more, copied, swap] = ["more", "copied", "swap"].map(byId);
const ask = (name, signal) => request("page/name", { ...choice(), name }, signal);
const query = new LiveQuery({ field, list, status, ask, show });

let shown; // the answer in the list

function show(answer) {
  shown = answer;
  list.replaceChildren();
  more.parentElement.hidden = !answer;
  swap.hidden = !swapTarget(answer);
  if (!answer) return;
  showMore(SHOWN_AT_FIRST);
  say(copied, HOW_TO_COPY);
  showVerdict(answer);
}

function showMore(count) {
  const start = list.children.length;
  list.append(...shown.candidates.slice(start, start + count).map(item));
  more.hidden = list.children.length === shown.candidates.length;
}

function item({ text, chance, words }) {
  const lang = modelNamed(choice().model).target_language ?? ""; // Han has other shapes in Japanese
  const button = element(
    "button",
    { type: "button", title: "Copy", onclick: () => copyText(text) },
    element("bdi", { className: "text", lang }, text),
  );
  return element("li", {}, button, drawnAlignment(words), chanceMeter(chance));
}

function showVerdict({ confidence, copied: unread, guessed, language, origin, advice }) {
  if (language === "unchanged" && confidence) {
    const other = smallButton("Choose another script", openMenu);
    return say(status, "This name is in Latin letters already.", other);
  }
  const spaced = (letters) => isolated([...letters].join(" "));
  const [own] = decisionsFor(choice()).spellings(plainName(field.value));
  (confidence < UNSURE || advice ? warn : say)(
    status,
    readingOf(language, origin),
    unread && `This model cannot read ${spaced(unread)}, and copied that.`,
    guessed && language !== "rule table" && `The model guessed at ${spaced(guessed)}.`,
    confidence > 0 && `Confidence in the first candidate: ${percent(confidence)}.`,
    confidence > 0 && confidence < UNSURE && shown.candidates[1] && "Look at the others too.",
    !confidence && !unread && !guessed && "This does not look like a name.",
    own && `In a table, you chose ${isolated(own.text)}.`,
    ...(advice ? switchesFor(advice, () => field.focus()) : []),
  );
}

function readingOf(language, origin) {
  if (language === "rule table") return "No model reads this script, so a rule table spelled it.";
  if (language === "unchanged") return "";
  const whose = origin && origin !== language && `Origin: ${origin}.`;
  return [language && `Read as ${language}.`, shown.confidence > 0 && whose]
    .filter(Boolean)
    .join(" ");
}

async function copyText(text) {
  if (await copy(text)) say(copied, `Copied ${isolated(text)}.`);
  else warn(copied, "The browser does not allow copying. Select the text instead.");
}

/** With any script, that is the opposite of the language that the name was read in. */
function swapTarget(answer) {
  return reverseOf(answer?.model ?? choice().model);
}

/** The answer to the name as it is now. Nothing, if that has changed again before it came. */
async function currentAnswer() {
  const awaited = query.answer;
  const answer = await awaited;
  return { answer, isCurrent: awaited === query.answer };
}

async function swapLanguages() {
  const { answer, isCurrent } = await currentAnswer();
  if (!isCurrent || !swapTarget(answer)) return;
  if (answer && !answer.copied) field.value = answer.candidates[0].text;
  choose(swapTarget(answer));
}

async function onFieldKey(event) {
  if (isComposing(event) || !["Enter", "ArrowDown"].includes(event.key)) return;
  event.preventDefault();
  const { answer, isCurrent } = await currentAnswer();
  if (!answer || !isCurrent) return;
  if (event.key === "Enter") copyText(answer.candidates[0].text);
  else list.querySelector("button").focus();
}

function onListKey(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const next = [...list.children].indexOf(event.target.closest("li")) + step;
  if (next === list.children.length) showMore(SHOWN_MORE);
  (next < 0 ? field : list.children[next]?.querySelector("button"))?.focus();
}

onChoice(() => {
  show(undefined);
  say(status);
  query.update();
});
swap.addEventListener("click", swapLanguages);
field.addEventListener("keydown", onFieldKey);
list.addEventListener("keydown", onListKey);
more.addEventListener("click", () => {
  const first = list.children.length;
  showMore(SHOWN_MORE);
  list.children[first].querySelector("button").focus();
});
