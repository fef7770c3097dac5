// A table's names with the answers that have come so far. Each language's last run is saved.

import { bearerKeys, decisionsFor, languageOf, plainName } from "./decisions.js";
import { request } from "./requests.js";
import { load, loadUnder, removeUnder, save } from "./storage.js";

const FIRST_BATCH = 25; // persons; so few that the first rows show at once
const BATCH = 200;

export class Run {
  /** Those that are not blank, row by row. */
  cells = [];
  /** As the server takes them. One that is repeated is here once. */
  persons = [];
  /** For the first so many persons. */
  answers = [];

  static async start(table, choice, signal) {
    const layout = await request("page/rows", table, signal);
    const saved = { id: Math.random(), table, choice, layout };
    const language = languageOf(choice);
    removeUnder(["answers", language]);
    save(["run", language], saved);
    save(["latest"], choice);
    return new Run(saved);
  }

  /** That of this choice's language, if there is one. */
  static async saved(choice) {
    const saved = await load(["run", languageOf(choice)]);
    if (!saved) return undefined;
    const run = new Run(saved);
    for (const { start, results } of await loadUnder(run.#answersKey)) {
      if (start === run.answers.length) run.answers.push(...results);
    }
    return run;
  }

  static async latest() {
    const choice = await load(["latest"]);
    return choice && Run.saved(choice);
  }

  constructor({ id, table, choice, layout }) {
    Object.assign(this, { id, table, choice, layout, decisions: decisionsFor(choice) });
    const [numbers, list] = [new Map(), hashOf(JSON.stringify(layout.rows))];
    for (const row of layout.rows) {
      const persons = layout.persons.map((columns) => this.#personNumber(row, columns, numbers));
      for (const [column, name] of row.cells.map(plainName).entries()) {
        if (!name && !row.refusal) continue;
        const group = layout.persons.findIndex((columns) => columns.includes(column));
        const [person, columns] = [persons[group], layout.persons[group]];
        const others = columns.filter((each) => each !== column).map((each) => row.cells[each]);
        // A refused row's name may be cut short, so nothing decided elsewhere holds for it.
        const bearer = bearerKeys(row.refusal ? [row.refusal] : others, row.origin);
        this.cells.push({ row, column, name, person, part: columns.indexOf(column), bearer, list });
      }
    }
    linkRepeats(this.cells);
  }

  get isFinished() {
    return this.answers.length === this.persons.length;
  }

  /** Asks for the missing answers, and calls `onBatch` as they come. */
  async finish(signal, onBatch) {
    while (!this.isFinished) {
      const start = this.answers.length;
      const persons = this.persons.slice(start, start + (start ? BATCH : FIRST_BATCH));
      const { results } = await request("page/cells", { ...this.choice, persons }, signal);
      signal.throwIfAborted();
      this.answers.push(...results);
      save([...this.#answersKey, start], { start, results });
      onBatch();
    }
  }

  /** The model's, if it has come. */
  answerOf({ row, person, part }) {
    if (row.refusal) return { text: "", review: row.refusal, is_refused: true, candidates: [] };
    return this.answers[person]?.cells[part];
  }

  /** What stands in the cell's row: its text, its confidence and review, and its `state`. */
  outcomeOf(cell) {
    const [answer, decision] = [this.answerOf(cell), this.decisions.of(cell)];
    const { text = "", confidence = null, review = "not answered" } = answer ?? {};
    if (decision?.text.trim()) {
      const { verdict } = decision;
      return { text: decision.text, confidence: 1, review: verdict, state: verdict };
    }
    if (decision) {
      return { text: decision.text, confidence: null, review: "left blank", state: "check" };
    }
    if (answer?.is_refused) return { text, confidence, review, state: "refused" };
    if (!answer) return { text, confidence, review, state: "waiting" };
    const isContested = this.decisions.spellings(cell.name).some((each) => each.text !== text);
    const why = [review, isContested && "spelled otherwise in another row"]
      .filter(Boolean)
      .join("; ");
    return { text, confidence, review: why, state: why ? "check" : "sure" };
  }

  /** The id keeps two tabs from mixing their answers. */
  get #answersKey() {
    return ["answers", languageOf(this.choice), this.id];
  }

  #personNumber(row, columns, numbers) {
    const person = { cells: columns.map((column) => row.cells[column]), origin: row.origin };
    if (row.refusal || !person.cells.some(Boolean)) return undefined;
    const key = JSON.stringify(person);
    if (!numbers.has(key)) numbers.set(key, this.persons.push(person) - 1);
    return numbers.get(key);
  }
}

/** Each cell gets its name's `repeats`, and of those the `same`: its own bearer's. */
function linkRepeats(cells) {
  for (const repeats of Map.groupBy(cells, (cell) => cell.name).values()) {
    for (const same of Map.groupBy(repeats, (cell) => cell.bearer[0]).values()) {
      same.forEach((cell, place) => Object.assign(cell, { repeats, same, place }));
    }
  }
}

/** FNV-1a. The browser's own digests need HTTPS. */
function hashOf(text) {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}
