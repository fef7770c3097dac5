// What both halves of the page use: requests, and elements that hold users' text.

export const UNSURE = 0.5;
const TRIES = 5;

export class RefusedInput extends Error {}

/** Gives the answer's JSON. A busy server is asked again when it says. */
export async function request(route, body) {
  const options = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  for (let tried = 1; ; tried++) {
    const response = await fetch(route, options).catch(() => {
      throw new Error("The server cannot be reached. Is namerank serve still running?");
    });
    if (response.ok) return response.json();
    if (response.status !== 503 || tried === TRIES) {
      const { detail } = await response.json().catch(() => ({ detail: response.statusText }));
      if (response.status !== 422) throw new Error(detail);
      // The page shows a refusal only for a name that was sent alone, so its place says nothing.
      throw new RefusedInput(detail.replace("names[0]: ", ""));
    }
    const seconds = Number(response.headers.get("Retry-After")) || 1;
    await new Promise((resume) => setTimeout(resume, 1000 * seconds));
  }
}

/** Strings among the children become text nodes, never markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function say(place, message, isWarning = false) {
  place.textContent = message;
  place.classList.toggle("warning", isWarning);
}

/** Han characters have other shapes in Japanese, and screen readers other voices. */
export function targetLanguage(model) {
  return model.pairs ? model.name.split("-")[1] : "";
}

/**
 * The server states the first candidate's chance of being right. The others' are in proportion to
 * their probabilities, within what the first leaves.
 */
export function chanceOf({ confidence, candidates: [first] }, candidate) {
  if (candidate === first) return confidence;
  const scale = Math.min(confidence / first.probability, (1 - confidence) / (1 - first.probability));
  return scale * candidate.probability || 0;
}

export function percent(chance) {
  if (chance > 0.99) return ">99%";
  return chance > 0 && chance < 0.01 ? "<1%" : `${Math.round(100 * chance)}%`;
}
