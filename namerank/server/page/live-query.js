// A field whose text is answered as it is typed, and never with the answer to an earlier text.

import { say, smallButton, warn } from "./elements.js";
import { RefusedInput, pause } from "./requests.js";
import { refreshServed } from "./served.js";

const PAUSE_MS = 80;
const SLOW_MS = 2000;
const SLOW = "Still waiting for the server. The first use of a language takes some seconds.";

export class LiveQuery {
  /** The answer to what the field shows now, or nothing if there is none to be had. */
  answer = Promise.resolve();
  #parts;
  #asking = new AbortController();
  #hasFailed = false;

  /** `ask` gets the text and a signal. `show` gets the answer, or nothing to clear the list. */
  constructor({ field, list, status, ask, show }) {
    this.#parts = { field, list, status, ask, show };
    // Text that an input method is still composing counts too: some never end the last syllable.
    field.addEventListener("input", () => this.update(PAUSE_MS));
    addEventListener("focus", () => this.#hasFailed && this.#retry());
  }

  update(delay = 0) {
    this.#asking.abort();
    this.#asking = new AbortController();
    this.answer = this.#answered(delay, this.#asking.signal);
  }

  async #answered(delay, signal) {
    const { field, list, status, ask, show } = this.#parts;
    const text = field.value.trim();
    const slow = setTimeout(() => this.#report(SLOW, true), SLOW_MS);
    list.ariaBusy = "true";
    this.#hasFailed = false;
    try {
      await pause(text ? delay : 0, signal);
      const answer = text ? await ask(text, signal) : undefined;
      signal.throwIfAborted();
      say(status);
      show(answer);
      return answer;
    } catch (error) {
      if (!signal.aborted) {
        this.#hasFailed = !(error instanceof RefusedInput);
        this.#report(error.message, this.#hasFailed);
      }
    } finally {
      clearTimeout(slow);
      if (!signal.aborted) list.ariaBusy = "false";
    }
  }

  #report(message, mayRetry) {
    const { field, status, show } = this.#parts;
    const retry = () => {
      field.focus();
      this.#retry();
    };
    show(undefined);
    warn(status, message, mayRetry && smallButton("Try again", retry));
  }

  #retry() {
    refreshServed();
    this.update();
  }
}
