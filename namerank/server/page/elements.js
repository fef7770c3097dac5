// Elements and wording that every part of the page uses.

export const UNSURE = 0.5;

export function byId(id) {
  return document.getElementById(id);
}

/** Strings among the children become text nodes, never markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function smallButton(label, onclick) {
  return element("button", { type: "button", className: "small", onclick }, label);
}

/** The parts are sentences and buttons. Those that are empty are left out. */
export function say(place, ...parts) {
  place.replaceChildren(...parts.filter(Boolean).flatMap((part, at) => (at ? [" ", part] : part)));
  place.classList.remove("warning");
}

export function warn(place, ...parts) {
  say(place, ...parts);
  place.classList.add("warning");
}

/** The choice stays if it is still on offer. A menu that has no choice to make is hidden. */
export function fillMenu(menu, options, wanted = menu.value) {
  menu.replaceChildren(...options);
  menu.value = wanted;
  if (menu.selectedIndex < 0) menu.selectedIndex = 0;
  menu.parentElement.hidden = menu.length < 2;
}

export function optionGroups(groups) {
  return Object.entries(groups)
    .filter(([, options]) => options.length)
    .map(([label, options]) => element("optgroup", { label }, ...options));
}

/** So that right-to-left text does not turn its neighbours round, where no element can hold it. */
export function isolated(text) {
  return `\u2068${text}\u2069`;
}

export function percent(chance) {
  if (chance > 0.99) return ">99%";
  return chance > 0 && chance < 0.01 ? "<1%" : `${Math.round(100 * chance)}%`;
}

export function chanceMeter(chance) {
  const meter = element("meter", { value: chance, ariaHidden: "true" });
  return element("span", { className: "chance" }, meter, element("span", {}, percent(chance)));
}

export function number(count) {
  return count.toLocaleString("en");
}

export function countOf(count, noun) {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** An input method takes Enter and the arrows for itself. Safari shows that only by the code. */
export function isComposing(event) {
  return event.isComposing || event.keyCode === 229;
}

/** Gives whether it worked. Over plain HTTP, browsers have only the older command. */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const put = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", put);
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", put);
    return isCopied;
  }
}
