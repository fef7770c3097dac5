// Finding a name in an index, if the server has one.

import { UNSURE, byId, chanceMeter, countOf, element, fillMenu, number, say } from "./elements.js";
import { LiveQuery } from "./live-query.js";
import { request } from "./requests.js";
import { onServed, served } from "./served.js";

const [field, status, list] = ["query", "search-status", "hits"].map(byId);
const [menu, weakToo] = ["index", "weak-hits"].map(byId);
const query = new LiveQuery({ field, list, status, ask, show });

async function ask(name, signal) {
  const body = { index: menu.value, names: [name], threshold: weakToo.checked ? 0 : UNSURE };
  return (await request("search", body, signal)).results[0].candidates;
}

function show(hits) {
  list.replaceChildren(...(hits ?? []).map(item));
  if (!hits) return;
  const { name, names } = served.indexes.find((index) => index.name === menu.value);
  const likely = hits.filter((hit) => hit.probability >= UNSURE).length;
  const found = likely
    ? `${number(likely)} likely ${likely > 1 ? "matches" : "match"}`
    : "No match";
  say(status, `${found} among the ${countOf(names, "name")} of ${name}.`);
}

function item({ text, id, probability }) {
  const place = element(
    "span",
    { className: "note" },
    `${typeof id === "number" ? "row" : "id"} ${id}`,
  );
  return element(
    "li",
    {},
    element("bdi", { className: "text" }, text),
    place,
    chanceMeter(probability),
  );
}

onServed(() => {
  byId("search").hidden = !served.indexes.length;
  fillMenu(
    menu,
    served.indexes.map(({ name }) => new Option(name, name)),
  );
  if (served.indexes.length) query.update();
});
for (const each of [menu, weakToo]) each.addEventListener("change", () => query.update());
