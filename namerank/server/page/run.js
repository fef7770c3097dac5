// A table's names with the answers that have come so far. Each language's last run is saved.

import { decisionsFor, languageOf, plainName } from "./decisions.js";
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
    const [numbers, byName] = [new Map(), new Map()];
    for (const row of layout.rows) {
      const persons = layout.persons.map((columns) => this.#personNumber(row, columns, numbers));
      for (const [column, name] of row.cells.map(plainName).entries()) {
        if (!name && !row.refusal) continue;
        const group = layout.persons.findIndex((columns) => columns.includes(column));
        const [person, part] = [persons[group], layout.persons[group].indexOf(column)];
        const repeats = byName.get(name) ?? byName.set(name, []).get(name);
        const cell = { row, column, name, person, part, repeats, place: repeats.length };
        repeats.push(cell);
        this.cells.push(cell);
      }
    }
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
    if (answer?.is_refused) return { text, confidence, review, state: "refused" };
    if (decision?.text.trim()) {
      const { verdict } = decision;
      return { text: decision.text, confidence: 1, review: verdict, state: verdict };
    }
    if (decision)
      return { text: decision.text, confidence: null, review: "left blank", state: "check" };
    if (!answer) return { text, confidence, review, state: "waiting" };
    const other = this.decisions.latest(cell.name);
    const reasons = [review, other && other.text !== text && "corrected in another row"];
    const why = reasons.filter(Boolean).join("; ");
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
