// Asking the server.

const TRIES = 5;
const PATIENCE_MS = 90_000; // the first answer after installing waits for the compiler

/** The server has read the input and refused it, so asking again would not help. */
export class RefusedInput extends Error {}

/** Gives the answer's JSON. A busy server is asked again when it says. */
export async function request(route, body, signal = new AbortController().signal) {
  const options = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  for (let tried = 1; ; tried++) {
    const { response, text } = await exchange(route, options, signal);
    if (response.ok) return JSON.parse(text);
    if (response.status !== 503 || tried === TRIES) throw faultOf(response, text);
    await pause(1000 * (Number(response.headers.get("Retry-After")) || 1), signal);
  }
}

export function pause(milliseconds, signal) {
  return new Promise((resume, fail) => {
    setTimeout(resume, milliseconds);
    signal.addEventListener("abort", () => fail(signal.reason), { once: true });
  });
}

async function exchange(route, options, signal) {
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), PATIENCE_MS);
  try {
    const either = AbortSignal.any([signal, timeout.signal]);
    const response = await fetch(route, { ...options, signal: either });
    return { response, text: await response.text() };
  } catch (cause) {
    signal.throwIfAborted();
    const fault = timeout.signal.aborted ? "does not answer" : "cannot be reached";
    throw new Error(`The server ${fault}. Is namerank serve still running?`, { cause });
  } finally {
    clearTimeout(timer);
  }
}

function faultOf({ status, headers }, text) {
  const isOurs = headers.get("Content-Type") === "application/json"; // and not a proxy's
  const detail = (isOurs && JSON.parse(text).detail) || `the request failed with status ${status}`;
  const message = `${inPageTerms(detail)}.`;
  return [413, 422].includes(status) ? new RefusedInput(message) : new Error(message);
}

/** The server's messages are the command's. */
export function inPageTerms(message) {
  return message
    .replace(/^names\[0\]: /, "")
    .replace(/^(a|the|there|this|one) /, (word) => word[0].toUpperCase() + word.slice(1))
    .replace(
      /(with|pass) --encoding/g,
      (_, verb) => `${verb === "with" ? "in" : "use"} the Encoding menu`,
    );
}

export function inBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(new Error("The file cannot be read. Choose it again."));
    reader.readAsDataURL(new Blob([blob]));
  });
}
