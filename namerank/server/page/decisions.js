// The spellings that a person corrected or confirmed, for each language. No model's guess is here.
//
// A name's latest decision holds in every list. But one list may have a name in several rows, and
// those may be different people. So while such rows differ, each keeps its own decision, in every
// list that has the name as many times. If they were given two spellings, other lists get those in
// the same order.

import { onSavedElsewhere, saveNow, savedUnder } from "./storage.js";

const byLanguage = new Map();
const listeners = [];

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

/** A decision has a `text` and a `verdict`. A cell has a `name`, its `repeats` and its `place` among them. */
class Decisions {
  #start;
  #records;

  constructor(start) {
    this.#start = start;
    this.#records = savedUnder(start);
    onSavedElsewhere(start, (name, record) => this.#keep(name, record));
  }

  of({ name, repeats, place }) {
    const record = this.#records.get(name);
    const rows = record?.rows[repeats.length] ?? record?.mixed;
    return (rows ? rows[place] : record?.latest) ?? undefined;
  }

  latest(name) {
    const latest = this.#records.get(name)?.latest;
    return latest?.text.trim() ? latest : undefined;
  }

  /** Each name with its latest decision. */
  all() {
    const names = [...this.#records.keys()].filter((name) => this.latest(name));
    return names.sort().map((name) => [name, this.latest(name)]);
  }

  /** Without a decision, the cell has the model's answer again. */
  set(cell, decision) {
    const rows = cell.repeats.map((each) => (each === cell ? decision : this.of(each)));
    if (rows.every((each) => each?.text === decision?.text)) return this.setAll(cell, decision);
    this.#save(cell, decision ?? rows.findLast(Boolean), rows);
  }

  setAll(cell, decision) {
    this.#save(cell, decision, undefined);
  }

  #save({ name, repeats }, latest, differing) {
    const rows = { ...this.#records.get(name)?.rows, [repeats.length]: differing };
    const spellings = new Set(differing?.filter(Boolean).map((each) => each.text));
    const mixed = spellings.size > 1 ? differing : undefined;
    const isEmpty = !latest && !Object.values(rows).some(Boolean);
    const record = isEmpty ? undefined : { latest, rows, mixed };
    saveNow(this.#start + name, record);
    this.#keep(name, record);
  }

  #keep(name, record) {
    if (record) this.#records.set(name, record);
    else this.#records.delete(name);
    for (const listener of listeners) listener();
  }
}
