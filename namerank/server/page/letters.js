// Which letters became which, from the segments that /explain gives.

import { element } from "./shared.js";

// Marks, and the vowel and final of a Hangul syllable, cannot be drawn without what they follow.
const ATTACHED = /^[\p{M}\u1160-\u11ff]/u;
const GAP = /^[ ·・]+$/;

/** The name's candidate of this rank is made of one explained candidate for each of its parts. */
export function lettersOf(rank, explanations) {
  const parts = explanations.filter((each) => each.part_of.includes(rank));
  const drawn = parts.flatMap((each) => splitAtGaps(each.segments)).map(drawnWord);
  const letters = element("div", { className: "letters" }, ...drawn);
  letters.dir = directionOf(explanations[0]?.word ?? "");
  return letters;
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
