// The browser's own storage. Each server under one host name has its own part of it.

import { byId, warn } from "./elements.js";

const PREFIX = `namerank ${new URL(document.baseURI).pathname} `;
const STORE = "work";

let database;

/** A failure loses nothing yet, but the next reload would. */
function report() {
  const advice = "Download your work before you close or reload the page.";
  warn(byId("storage-status"), "The browser's storage is full or switched off.", advice);
}

// Small values go to localStorage, which has them at once, even if the page closes the next moment.

export function saveNow(key, value) {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    report();
  }
}

/** By the rest of their keys. */
export function savedUnder(start) {
  try {
    const entries = Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX + start));
    const rest = (key) => key.slice(PREFIX.length + start.length);
    return new Map(entries.map(([key, text]) => [rest(key), JSON.parse(text)]));
  } catch {
    report();
    return new Map();
  }
}

/** For what another tab saves under this start. */
export function onSavedElsewhere(start, listener) {
  addEventListener("storage", ({ key, newValue }) => {
    if (!key?.startsWith(PREFIX + start)) return;
    listener(key.slice(PREFIX.length + start.length), JSON.parse(newValue) ?? undefined);
  });
}

// Tables and their answers are too large for that, and go to IndexedDB. Their keys are arrays.

export function save(key, value) {
  return inStore("readwrite", (store) => store.put(value, key));
}

export function load(key) {
  return inStore("readonly", (store) => store.get(key));
}

/** In the order of their keys. */
export async function loadUnder(start) {
  return (await inStore("readonly", (store) => store.getAll(under(start)))) ?? [];
}

export function removeUnder(start) {
  return inStore("readwrite", (store) => store.delete(under(start)));
}

export async function clearAll() {
  for (const key of savedUnder("").keys()) saveNow(key, undefined);
  await inStore("readwrite", (store) => store.clear());
}

function under(start) {
  return IDBKeyRange.bound(start, [...start, []]); // an array sorts after every string and number
}

async function inStore(mode, act) {
  try {
    const transaction = (await (database ??= opened())).transaction(STORE, mode);
    const asked = act(transaction.objectStore(STORE));
    transaction.commit();
    await new Promise((resolve, reject) => {
      Object.assign(transaction, { oncomplete: resolve, onabort: reject });
    });
    return asked.result;
  } catch {
    report();
  }
}

function opened() {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(PREFIX);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = reject;
  });
}
