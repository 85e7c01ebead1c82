// What the lists share.

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// 0x80000, 0x080000 and VP_080000 are one address.
export const searchable = (text) => text.toLowerCase().replace(/\b(?:0x|vp_)0*([0-9a-f]+)\b/g, "0x$1");

// Whether a searchable text has every word that is in a filter's field.
export function matcherFor(field) {
  const words = searchable(field.value).split(/\s+/);
  return (text) => words.every((word) => text.includes(word));
}

// A line of the log with bytes, or with marks. Its spaces place the marks under the bytes that are wrong.
export const bytesLine = (line) =>
  element("div", { className: "bytes" }, element("b", {}, line.slice(2, 7)), element("span", {}, line.slice(8)));
