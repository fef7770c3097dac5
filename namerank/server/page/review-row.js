// One name of a table: its answer in a field, its other candidates, and confirming it.

import { byId, isComposing, isolated, number, percent, smallButton } from "./elements.js";
import { modelNamed } from "./language.js";

const MOST_OFFERS = 3;

export class ReviewRow {
  #run;
  #parts;
  #undone; // a decision that stays on offer, in case Undo was a slip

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
    verdict.textContent = verdictOf(state, rest, answer);
    confirm.ariaDisabled = !["check", "sure"].includes(state) || !text.trim();
    undo.hidden = !this.#run.decisions.canUndo(this.cell);
    this.#parts.language.textContent = answer?.language ?? "";
    this.#showOffers(text);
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
      this.#undone = this.#run.decisions.of(this.cell);
      this.#run.decisions.undo(this.cell);
      confirm.focus();
    });
    field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || isComposing(event)) return;
      event.preventDefault();
      if (event.repeat) return; // a key that is held down would confirm rows that no one saw
      this.#confirm(event.shiftKey);
      onDone(this.cell);
    });
  }

  /** The model's own answer is no decision, unless it is chosen over an earlier one. */
  #write(text) {
    const [{ decisions }, { cell }] = [this.#run, this];
    const answer = this.#run.answerOf(cell);
    if (text !== (answer?.text ?? "")) {
      decisions.set([cell], { text, verdict: answer?.is_refused ? "filled in" : "corrected" });
    } else if (decisions.inherited(cell)) {
      decisions.set([cell], { text, verdict: "confirmed" });
    } else {
      decisions.undo(cell);
    }
  }

  /** It never changes a row that has been decided, nor another person's spelling. */
  #confirm(isForAll) {
    const [{ decisions }, { cell }, text] = [this.#run, this, this.field.value];
    const isAlike = (each) => each.same === cell.same || this.#run.outcomeOf(each).text === text;
    const open = (isForAll ? cell.repeats : [cell]).filter(
      (each) => !decisions.of(each) && isAlike(each),
    );
    if (!text.trim() || !open.length) return;
    decisions.set(open, decisions.of(cell) ?? { text, verdict: "confirmed" });
  }

  #showOffers(text) {
    const { offers, confirm } = this.#parts;
    const found = this.#offers(text).slice(0, MOST_OFFERS);
    const labels = found.map(({ decision, cells }) => {
      const spelling = decision.text === text ? "this" : isolated(decision.text);
      const rows = cells.length === 2 ? "both" : `all ${number(cells.length)}`;
      return cells.length > 1 ? `Use ${spelling} for ${rows} rows` : `Use ${spelling}`;
    });
    if (offers.textContent !== labels.join("")) {
      offers.replaceChildren(...labels.map((label) => smallButton(label)));
    }
    found.forEach(({ decision, cells }, at) => {
      offers.children[at].onclick = () => {
        this.#run.decisions.set(cells, decision);
        confirm.focus();
      };
    });
  }

  /** A row's own decision for the name's other rows, or else theirs for this one. */
  #offers(text) {
    const [{ decisions }, { cell }] = [this.#run, this];
    const [own, spellings] = [decisions.of(cell), decisions.spellings(cell.name)];
    const undone =
      this.#undone?.text.trim() && this.#undone.text !== text && !decisions.canUndo(cell);
    const offers = undone ? [{ decision: this.#undone, cells: [cell] }] : [];
    if (cell.row.refusal || !spellings.length) return offers;
    if (own) {
      const repeats = cell.repeats.filter((each) => !each.row.refusal);
      const differs =
        own.text.trim() && repeats.some((each) => decisions.of(each)?.text !== own.text);
      return differs ? [{ decision: own, cells: repeats }, ...offers] : offers;
    }
    const cells = spellings.length === 1 ? cell.same : [cell];
    const others = spellings.filter((each) => each.text !== text || cells.length > 1);
    return [...others.map((decision) => ({ decision, cells })), ...offers];
  }
}

function option([text, chance]) {
  return new Option(`${percent(chance)}: ${isolated(text)}`, text);
}

function verdictOf(state, { confidence, review }, answer) {
  if (state === "sure" && answer.language === "unchanged") return "";
  if (state === "sure") return confidence === null ? "" : percent(confidence);
  if (state !== "check" || confidence === null) return review;
  const reasons = review.split("; ").filter((reason) => reason !== "low confidence");
  return [`${percent(confidence)}, check`, ...reasons].join("; ");
}
