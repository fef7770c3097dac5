// A table that draws only the rows near the view. Rows may differ in height, so they come and go
// in blocks, and a block that has gone leaves a gap of its own height.

import { element } from "./elements.js";

const BLOCK = 20;
const MARGIN = "400px";

export class LongList {
  items = [];
  #table;
  #draw;
  #blocks = new Map(); // by its element: where each starts, and its rows while they are drawn
  #observer = new IntersectionObserver((changes) => this.#onScroll(changes), {
    rootMargin: MARGIN,
  });

  /** `draw` makes an item's row, as an object with an `element`. */
  constructor(table, draw) {
    this.#table = table;
    this.#draw = draw;
  }

  /** Those that are drawn. */
  get rows() {
    return [...this.#blocks.values()].flatMap((block) => block.rows ?? []);
  }

  clear() {
    this.#observer.disconnect();
    for (const body of this.#blocks.keys()) body.remove();
    this.#blocks.clear();
    this.items = [];
  }

  /** The rows that are drawn already stay as they are. */
  append(items) {
    const before = this.items.length;
    this.items = this.items.concat(items);
    this.#table.ariaRowCount = this.items.length + 1;
    for (let start = before - (before % BLOCK); start < this.items.length; start += BLOCK) {
      const body = this.#table.tBodies[start / BLOCK] ?? this.#newBlock(start);
      body.style.setProperty("--rows", Math.min(BLOCK, this.items.length - start));
      if (this.#blocks.get(body).rows || start === 0) this.#fill(body);
    }
  }

  /** The row of the item at this index, drawn if it was not. */
  rowAt(index) {
    return this.#fill(this.#table.tBodies[Math.floor(index / BLOCK)])[index % BLOCK];
  }

  #newBlock(start) {
    const body = this.#table.appendChild(element("tbody", {}));
    this.#blocks.set(body, { start });
    this.#observer.observe(body);
    return body;
  }

  #fill(body) {
    const block = this.#blocks.get(body);
    const rows = (block.rows ??= []);
    for (const item of this.items.slice(block.start + rows.length, block.start + BLOCK)) {
      const row = this.#draw(item);
      row.element.ariaRowIndex = block.start + rows.push(row) + 1;
      body.append(row.element);
    }
    body.style.height = "";
    return rows;
  }

  /** The first block stays, so that Tab always has a row to reach. */
  #onScroll(changes) {
    for (const { target: body, isIntersecting, boundingClientRect } of changes) {
      const block = this.#blocks.get(body);
      if (block && isIntersecting) {
        this.#fill(body);
      } else if (block?.rows && block.start > 0 && !body.contains(document.activeElement)) {
        body.style.height = `${boundingClientRect.height}px`;
        body.replaceChildren();
        block.rows = undefined;
      }
    }
  }
}
