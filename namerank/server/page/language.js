// The model, origin and standard that names are answered with. The address keeps them.

import {
  byId,
  fillMenu,
  isolated,
  number,
  optionGroups,
  percent,
  say,
  smallButton,
  warn,
} from "./elements.js";
import { onServed, served } from "./served.js";

export const AUTO = "auto-en";
const COUNTRIES = new Intl.DisplayNames("en", { type: "region" });
const SCRIPTS = { CJK: "Han", HIRAGANA: "Kana", KATAKANA: "Kana" };
const STANDARDS = { passport: "Passport", "bgn-pcgn": "BGN/PCGN", "ala-lc": "ALA-LC" };

const [menu, origins, standards, about] = ["model", "origin", "standard", "about"].map(byId);
const listeners = [];

export function onChoice(listener) {
  listeners.push(listener);
}

/** As requests take it. */
export function choice() {
  return { model: menu.value, origin: origins.value || null, standard: standards.value || null };
}

export function modelNamed(name) {
  return served.models.find((model) => model.name === name);
}

export function takesOrigins() {
  return origins.length > 1;
}

export function choose(name, wanted = choice()) {
  const model = modelNamed(name);
  menu.value = name;
  fillMenu(origins, originOptions(model), wanted.origin);
  const offered = model.standards.map((each) => new Option(STANDARDS[each] ?? each, each));
  fillMenu(standards, [new Option("Usual spelling", ""), ...offered], wanted.standard);
  const options = Object.entries(choice()).filter(([key, value]) => key !== "model" && value);
  const query = options.length ? `?${new URLSearchParams(options)}` : "";
  history.replaceState(null, "", `#${encodeURIComponent(name)}${query}`);
  (model.weak && !standards.value ? warn : say)(about, description(model));
  for (const listener of listeners) listener();
}

export function openMenu() {
  menu.focus();
  menu.showPicker?.();
}

/** The served model for the opposite direction, if there is one. */
export function reverseOf(name) {
  const reversed = name.split("-").reverse().join("-");
  return reversed === name ? undefined : modelNamed(reversed)?.name;
}

export function titleOf({ model, origin, standard }) {
  const known = modelNamed(model);
  const hint = origin && (/^[A-Z]{2}$/.test(origin) ? COUNTRIES.of(origin) : origin);
  const parts = [known ? shortLabel(known) : model, hint, STANDARDS[standard] ?? standard];
  return parts.filter(Boolean).join(", ");
}

/** Buttons for the served models that read what this one cannot. `then` follows a switch. */
export function switchesFor({ readers, script }, then) {
  const own = served.models.filter((model) => script && model.reads === script);
  const reverse = own.filter((model) => model.name === reverseOf(menu.value));
  const auto = script === "LATIN" || !readers.length ? [] : [modelNamed(AUTO)];
  const able = [readers.map(modelNamed), reverse, own, auto]
    .map((models) => models.filter((model) => model && model.name !== menu.value))
    .find((models) => models.length);
  if (!able) {
    return readers.length
      ? [`The model ${readers[0]} can, but this server was started without it.`]
      : [];
  }
  return able.map((model) =>
    smallButton(`Switch to ${shortLabel(model)}`, () => {
      choose(model.name);
      then();
    }),
  );
}

function shortLabel({ name, source, target, is_ready_made }) {
  return is_ready_made ? `${source} → ${target}` : name;
}

function label(model) {
  const { name, source, target, endonym, scripts, weak } = model;
  if (!model.is_ready_made) {
    const sides = source && target ? [source, target] : scripts.map(scriptName);
    return sides.every(Boolean) ? `${isolated(name)}: ${sides.join(" → ")}` : name;
  }
  const side = (each) => (endonym && each !== "English" ? `${each} ${isolated(endonym)}` : each);
  return `${side(source)} → ${side(target)}${weak ? " (weak)" : ""}`;
}

function scriptName(script) {
  return SCRIPTS[script] ?? script.slice(0, 1) + script.slice(1).toLowerCase();
}

function originOptions(model) {
  const countries = (model.takes_countries ? served.countries : [])
    .map((code) => new Option(COUNTRIES.of(code), code))
    .sort((a, b) => a.text.localeCompare(b.text, "en"));
  const labels = model.origins.map((each) => new Option(each, each));
  const groups = { Countries: countries, [model.takes_countries ? "Languages" : "Yours"]: labels };
  return [new Option("Work it out", ""), ...optionGroups(groups)];
}

function description({ name, pairs, people, foreigners, acc, top10, weak }) {
  if (standards.value) {
    const others = name === AUTO ? " A language that lacks it gets its usual spellings." : "";
    return `A standard is an official spelling, and may not be a person's own.${others}`;
  }
  if (name === AUTO) return "The language is worked out for each name. Choose one if you know it.";
  if (!pairs) return "";
  const measured = people ?? foreigners ?? { acc, top10 };
  const names = (people ?? foreigners) ? "real people's full names" : "single names new to it";
  const figures =
    `Learned from ${number(pairs)} pairs. On ${names}, the first candidate was right ` +
    `${percent(measured.acc)} of the time, and one of the first ten ${percent(measured.top10)}.`;
  return weak ? `${figures} That is weak: check each answer.` : figures;
}

function fillModels() {
  const options = (belongs) =>
    served.models
      .filter(belongs)
      .map((model) => new Option(label(model), model.name))
      .sort(
        (a, b) => (b.value === AUTO) - (a.value === AUTO) || a.text.localeCompare(b.text, "en"),
      );
  const groups = {
    "Your models": options((model) => !model.is_ready_made),
    "Into English": options((model) => model.is_ready_made && model.target === "English"),
    "From English": options((model) => model.is_ready_made && model.target !== "English"),
  };
  menu.replaceChildren(...optionGroups(groups));
  chooseByAddress();
}

function chooseByAddress() {
  const [named, query] = location.hash.slice(1).split("?");
  const linked = served.models.find((model) => encodeURIComponent(model.name) === named);
  const model = linked ?? modelNamed(AUTO) ?? served.models[0];
  if (model) choose(model.name, Object.fromEntries(new URLSearchParams(linked ? query : "")));
}

onServed(fillModels);
addEventListener("hashchange", chooseByAddress);
for (const each of [menu, origins, standards]) {
  each.addEventListener("change", () => choose(menu.value));
}
