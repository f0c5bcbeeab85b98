// Strings among the children become text, never markup.
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

export const button = (text, onclick) => element("button", { type: "button", onclick }, text);

// A sentence, and the buttons that answer it.
export const notice = (text, ...buttons) => element("p", { className: "rdf-notice" }, text, ...buttons.flatMap((one) => [" ", one]));

export function loadStyle(name) {
  const link = element("link", { rel: "stylesheet", href: new URL(name, import.meta.url) });
  document.head.append(link);
  return new Promise((onload, reject) => Object.assign(link, { onload, onerror: () => reject(new Error(`${name} did not load`)) }));
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
