// CSV that a spreadsheet reads as text, by the rules of namerank/eval/details.py.

const BYTE_ORDER_MARK = "\ufeff"; // without it, Excel takes UTF-8 for the local code page
const FORMULA = /^\s*[-=+@－＝＋＠]/;
const NUMBER_OR_TRUTH = /^(?:[\s.]*\d[-+\d\s.,:/%e]*|true|false)$/i;

export function csv(rows) {
  return BYTE_ORDER_MARK + rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
}

function cell(value) {
  if (typeof value === "number") return String(value);
  const text = FORMULA.test(value) || NUMBER_OR_TRUTH.test(value) ? `'${value}` : value;
  // Some locales' spreadsheets cut at semicolons, which would bare a formula inside the text.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
