// Which letters became which, from the segments that /explain gives.

import { element } from "./shared.js";

// Marks, and the vowel and final of a Hangul syllable, cannot be drawn without what they follow.
const ATTACHED = /^[\p{M}\u1160-\u11ff]/u;
const GAP = /^[ ·・]+$/;

/** A name that is split has explanations for each part, and a candidate is made of one of each. */
export function lettersOf(candidate, explanations) {
  const words = partsOf(candidate.toLowerCase(), grouped(explanations));
  const drawn = words.flatMap((each) => splitAtGaps(each.segments)).map(drawnWord);
  const letters = element("div", { className: "letters" }, ...drawn);
  letters.dir = directionOf(explanations[0]?.word ?? "");
  return letters;
}

function grouped(explanations) {
  const parts = [];
  for (const each of explanations) {
    if (each.rank_after === 1 || each.word !== parts.at(-1)?.[0].word) parts.push([]);
    parts.at(-1).push(each);
  }
  return parts;
}

/** Each part's longest spelling among those that start soonest in what is left of the text. */
function partsOf(text, parts) {
  const whole = parts[0]?.find((each) => each.text.toLowerCase() === text);
  if (whole) return [whole];
  const found = [];
  for (const part of parts) {
    const [best] = part
      .map((each) => ({ each, spelling: each.text.toLowerCase() }))
      .map((match) => ({ ...match, at: text.indexOf(match.spelling) }))
      .filter(({ at }) => at >= 0)
      .sort((a, b) => a.at - b.at || b.spelling.length - a.spelling.length);
    if (!best) continue; // as for a name's own repeats, which come before its parts
    found.push(best.each);
    text = text.slice(best.at + best.spelling.length);
  }
  return found;
}

function splitAtGaps(segments) {
  const words = [[]];
  for (const [source, target] of segments) {
    const word = words.at(-1);
    if (GAP.test(source)) {
      words.push([]);
    } else if (ATTACHED.test(source) || ATTACHED.test(target)) {
      const from = Math.max(word.findLastIndex(([, letters]) => letters), 0);
      const joined = [...word.splice(from), [source, target]];
      word.push([0, 1].map((side) => joined.map((segment) => segment[side]).join("")));
    } else {
      word.push([source, target]);
    }
  }
  return words.filter((word) => word.length);
}

function drawnWord(segments) {
  const cells = segments.map(([source, target]) => {
    const sides = [source, target || "–"].map((side) => element("bdi", {}, side.normalize("NFC")));
    return element("span", { className: "segment" }, ...sides);
  });
  const word = element("span", { className: "word", role: "img" }, ...cells);
  word.ariaLabel = segments.map(([source, target]) => `${source} as ${target || "nothing"}`).join(", ");
  return word;
}

function directionOf(text) {
  return /^\P{L}*[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/u.test(text) ? "rtl" : "ltr";
}
