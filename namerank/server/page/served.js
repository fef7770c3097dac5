// What the server offers. It is asked again after a failure, since it may have been restarted.

import { byId, say, smallButton, warn } from "./elements.js";
import { request } from "./requests.js";

const SLOW_MS = 2000;

const status = byId("page-status");
const listeners = [];
let known;

export const served = { models: [], indexes: [], countries: [], most_file_bytes: Infinity };

export function onServed(listener) {
  listeners.push(listener);
}

export async function refreshServed() {
  const slow = setTimeout(report, SLOW_MS, "Still waiting for the server.");
  let offer;
  try {
    offer = await request("page/choices");
  } catch (error) {
    return report(error.message);
  } finally {
    clearTimeout(slow);
  }
  if (known === JSON.stringify(offer)) return;
  known = JSON.stringify(offer);
  Object.assign(served, offer);
  if (offer.models.length || offer.indexes.length) say(status);
  else warn(status, "This server has only rerankers, which take lists and not names.");
  document.body.classList.toggle("without-models", !offer.models.length);
  for (const listener of listeners) listener();
}

/** Once the page has started, whatever failed says so itself. */
function report(message) {
  if (!known) warn(status, message, smallButton("Try again", refreshServed));
}
