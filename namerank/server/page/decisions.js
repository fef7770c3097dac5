// The spellings that a person corrected or confirmed, for each language. No model's guess is here.
//
// One name may be several people's, so a decision belongs to a *bearer*: the name together with the
// row's origin and the other parts of that person's name. It holds for that bearer in every list.
// For anyone else with the name, it is only on offer.
//
// A name's record has, for each bearer, an entry for each list in which it was decided, the latest
// last. An entry has a decision or null for each row of that bearer, or one for all of them.

import { onSavedElsewhere, saveNow, savedUnder } from "./storage.js";

const LISTS_KEPT = 10; // for each bearer, so that Undo can go back to an earlier spelling
const CHECKED = ["corrected", "confirmed"];

const byLanguage = new Map();
const listeners = [];
const knownSpellings = new WeakMap(); // by an entry's rows, each of which asks for them

let isNoticeDue = false;

/** A standard spells otherwise, so it counts as a language of its own. */
export function languageOf({ model, standard }) {
  return JSON.stringify([model, standard]);
}

export function decisionsFor(choice) {
  const language = languageOf(choice);
  if (!byLanguage.has(language)) byLanguage.set(language, new Decisions(`decision ${language} `));
  return byLanguage.get(language);
}

export function onDecision(listener) {
  listeners.push(listener);
}

export function plainName(text) {
  return text.normalize("NFC").replace(/\s+/g, " ").trim();
}

/** The keys to look under: one that was decided with no origin holds for any. */
export function bearerKeys(otherParts, origin) {
  const key = (known) => JSON.stringify([otherParts.map(plainName).filter(Boolean), known]);
  return [key(plainName(origin ?? "").toLowerCase()), key("")];
}

/**
 * A decision has a `text` and a `verdict`. A cell has a `name`, its `bearer` keys and its `list`.
 * `same` has that list's cells with the same name and bearer, and `place` is its own among them.
 */
class Decisions {
  #start;
  #records;
  #spellings = new Map();

  constructor(start) {
    this.#start = start;
    this.#records = savedUnder(start);
    onSavedElsewhere(start, (name, record) => this.#keep(name, record));
  }

  of(cell) {
    const entry = this.#entryFor(cell);
    if (entry?.list !== cell.list) return entry && onlySpelling(entry);
    return entry.rows[entry.rows.length > 1 ? cell.place : 0] ?? undefined;
  }

  /** The one that it would have if nothing had been decided in its own list. */
  inherited({ name, bearer, list }) {
    const record = this.#records.get(name) ?? {};
    const entries = bearer.toReversed().flatMap((key) => record[key] ?? []);
    const entry = entries.findLast((each) => each.list !== list && spellingsIn(each).length);
    return entry && onlySpelling(entry);
  }

  canUndo(cell) {
    return (
      this.of(cell)?.text !== this.inherited(cell)?.text && this.#entryFor(cell).list === cell.list
    );
  }

  /** Of all its bearers, each once, the latest first. */
  spellings(name) {
    if (!this.#records.has(name)) return [];
    if (!this.#spellings.has(name)) {
      const latest = Object.values(this.#records.get(name)).map((entries) =>
        entries.findLast((entry) => spellingsIn(entry).length),
      );
      const rows = latest.flatMap((entry) => entry?.rows ?? []);
      this.#spellings.set(name, spellingsIn({ rows }));
    }
    return this.#spellings.get(name);
  }

  /** Each name that has any, with its spellings. */
  all() {
    const names = [...this.#records.keys()].sort();
    return names.map((name) => [name, this.spellings(name)]).filter(([, found]) => found.length);
  }

  /** For cells of one name. */
  set(cells, { text, verdict }) {
    this.#save(cells, { text, verdict, time: Date.now() });
  }

  /** One that was made elsewhere, and that the file called `list` has. */
  takeUp(list, name, decision) {
    const cell = { name: plainName(name), bearer: bearerKeys([]), list, place: 0 };
    cell.same = [cell];
    this.set(cell.same, decision);
  }

  undo(cell) {
    this.#save([cell], this.inherited(cell));
  }

  /** Rows that were left different stay so. Otherwise a later spelling in another list wins. */
  #entryFor({ name, bearer, list }) {
    const record = this.#records.get(name);
    if (!record) return undefined;
    const entries = record[bearer[0]] ?? record[bearer[1]] ?? [];
    const own = entries.find((entry) => entry.list === list);
    if (own?.rows.length > 1) return own;
    const isTelling = (entry) =>
      own ? entry === own || onlySpelling(entry) : spellingsIn(entry).length;
    return entries.findLast(isTelling);
  }

  #save(cells, decision) {
    const [{ name, list }] = cells;
    const [record, changed] = [{ ...this.#records.get(name) }, new Set(cells)];
    for (const same of new Set(cells.map((cell) => cell.same))) {
      const [key] = same[0].bearer;
      const rows = same.map((cell) => (changed.has(cell) ? decision : this.of(cell)));
      const isUniform = rows.every((each) => each?.text === decision?.text);
      const entries = (record[key] ?? []).filter((entry) => entry.list !== list);
      if (!isUniform || decision !== this.inherited(same[0])) {
        entries.push({ list, rows: isUniform ? [decision] : rows });
      }
      if (entries.length) record[key] = entries.slice(-LISTS_KEPT);
      else delete record[key];
    }
    const kept = Object.keys(record).length ? record : undefined;
    saveNow(this.#start + name, kept);
    this.#keep(name, kept);
  }

  #keep(name, record) {
    if (record) this.#records.set(name, record);
    else this.#records.delete(name);
    this.#spellings.delete(name);
    noticeSoon();
  }
}

/** The distinct ones that may be used elsewhere, the latest first. */
function spellingsIn({ rows }) {
  if (knownSpellings.has(rows)) return knownSpellings.get(rows);
  const usable = rows.filter((each) => each?.text.trim() && CHECKED.includes(each.verdict));
  const byText = Map.groupBy(
    usable.sort((a, b) => b.time - a.time),
    (each) => each.text.trim(),
  );
  const found = [...byText.values()].map(([latest]) => latest);
  knownSpellings.set(rows, found);
  return found;
}

/** None, if its rows were given two. */
function onlySpelling(entry) {
  const found = spellingsIn(entry);
  return found.length === 1 ? found[0] : undefined;
}

/** Once for however many decisions are made in one go. */
function noticeSoon() {
  if (isNoticeDue) return;
  isNoticeDue = true;
  queueMicrotask(() => {
    isNoticeDue = false;
    for (const listener of listeners) listener();
  });
}
