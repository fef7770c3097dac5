// One name of a table: its answer in a field, its other candidates, and confirming it.

import { byId, isComposing, isolated, number, percent } from "./elements.js";
import { modelNamed } from "./language.js";

export class ReviewRow {
  #run;
  #parts;

  /** `onDone` is called when the user has finished with the row by keyboard. */
  constructor(run, cell, onDone) {
    this.#run = run;
    this.cell = cell;
    this.element = byId("review-row").content.firstElementChild.cloneNode(true);
    const parts = [...this.element.querySelectorAll("[data-part]")];
    this.#parts = Object.fromEntries(parts.map((each) => [each.dataset.part, each]));
    this.field = this.#parts.field;
    this.#describe();
    this.#listen(onDone);
    this.refresh();
  }

  refresh() {
    const { field, sizer, menu, verdict, confirm, undo } = this.#parts;
    const { text, state, ...rest } = this.#run.outcomeOf(this.cell);
    const answer = this.#run.answerOf(this.cell);
    if (field.value !== text) field.value = text; // setting it would end an input method's work
    sizer.dataset.text = text;
    if (!menu.length && answer) menu.append(...answer.candidates.map(option));
    menu.value = text;
    menu.parentElement.classList.toggle("absent", menu.length < 2);
    this.element.dataset.state = state;
    verdict.textContent = verdictOf(state, rest);
    confirm.ariaDisabled = !["check", "sure"].includes(state) || !text.trim();
    undo.hidden = !this.#run.decisions.of(this.cell);
    this.#parts.language.textContent = answer?.language ?? "";
    this.#offerRepeats(text, state);
  }

  #describe() {
    const { row, column, name } = this.cell;
    const { number: place, name: shown, context, field, menu, confirm, undo } = this.#parts;
    const { labels } = this.#run.layout;
    place.textContent = row.number;
    shown.textContent = name;
    if (labels[1]) context.textContent = `${labels[column]} of ${isolated(row.cells.join(" "))}`;
    field.lang = menu.lang = modelNamed(this.#run.choice.model)?.target_language ?? "";
    field.ariaLabel = `Your choice for ${name}`;
    menu.ariaLabel = `Candidates for ${name}`;
    confirm.ariaLabel = `Confirm ${name}`;
    undo.ariaLabel = `Undo ${name}`;
  }

  #listen(onDone) {
    const { field, menu, confirm, undo } = this.#parts;
    field.addEventListener("input", () => this.#write(field.value));
    menu.addEventListener("change", () => this.#write(menu.value));
    confirm.addEventListener("click", () => this.#confirm(false));
    undo.addEventListener("click", () => {
      this.#run.decisions.set(this.cell, undefined);
      confirm.focus();
    });
    field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || isComposing(event)) return;
      event.preventDefault();
      this.#confirm(event.shiftKey);
      onDone(this.cell);
    });
  }

  #write(text) {
    const isAnswer = text === (this.#run.answerOf(this.cell)?.text ?? "");
    this.#run.decisions.set(this.cell, isAnswer ? undefined : { text, verdict: "corrected" });
  }

  #confirm(isForAll) {
    const { decisions } = this.#run;
    const text = this.field.value;
    if (!text.trim()) return;
    const decision = decisions.of(this.cell) ?? { text, verdict: "confirmed" };
    if (isForAll) decisions.setAll(this.cell, decision);
    else decisions.set(this.cell, decision);
  }

  /** In each row of a name whose rows differ, and that a person has decided on in one of them. */
  #offerRepeats(text, state) {
    const { decisions } = this.#run;
    const { name, repeats } = this.cell;
    const decision = decisions.of(this.cell) ?? decisions.latest(name);
    const isOffered =
      state !== "refused" &&
      decision?.text.trim() &&
      repeats.some((each) => decisions.of(each)?.text !== decision.text);
    const spelling = decision?.text === text ? "this" : isolated(decision?.text);
    const { offer } = this.#parts;
    offer.hidden = !isOffered;
    const rows = repeats.length === 2 ? "both" : `all ${number(repeats.length)}`;
    offer.textContent = isOffered ? `Use ${spelling} for ${rows} rows` : "";
    offer.onclick = () => {
      decisions.setAll(this.cell, decision);
      this.#parts.confirm.focus();
    };
  }
}

function option([text, chance]) {
  return new Option(`${percent(chance)}: ${isolated(text)}`, text);
}

function verdictOf(state, { confidence, review }) {
  if (state === "sure") return confidence === null ? "" : percent(confidence);
  if (state !== "check" || confidence === null) return review;
  const reasons = review.split("; ").filter((reason) => reason !== "low confidence");
  return [`${percent(confidence)}, check`, ...reasons].join("; ");
}
