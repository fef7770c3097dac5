// Which letters became which. Each word is a list of segments, and each of those has two sides.

import { element } from "./elements.js";

const TINTS = 5; // as in candidates.css
const RIGHT_TO_LEFT = /^\P{L}*[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/u;

export function drawnAlignment(words) {
  const segments = words.flat();
  const directions = [0, 1].map((side) => directionOf(segments.map((each) => each[side]).join("")));
  const drawn = directions[0] === directions[1] ? inColumns(words) : inLines(words, directions);
  const spoken = segments.map(([source, target]) => `${source} as ${target || "nothing"}`);
  const shown = { className: "letters", role: "img", ariaLabel: spoken.join(", ") };
  return element("span", { ...shown, dir: directions[0] }, ...drawn);
}

function inColumns(words) {
  const column = ([source, target]) =>
    element("span", { className: "segment" }, piece("source", source), piece("target", target));
  return words.map((word) => element("span", { className: "word" }, ...word.map(column)));
}

/** Columns would turn one of the two round, so each has its own line, and colours join them. */
function inLines(words, directions) {
  return ["source", "target"].map((className, side) => {
    let count = 0;
    const tinted = (segment) => piece(`${className} tint-${count++ % TINTS}`, segment[side]);
    const drawn = words.map((word) => element("span", { className: "word" }, ...word.map(tinted)));
    return element("span", { className: "line", dir: directions[side] }, ...drawn);
  });
}

function piece(className, letters) {
  return element("bdi", { className }, letters || "–");
}

function directionOf(text) {
  return RIGHT_TO_LEFT.test(text) ? "rtl" : "ltr";
}
