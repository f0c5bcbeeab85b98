// Links that carry a text. It stands after the #, which a browser sends to no server.
import { say, site } from "./checker.js";

// Mail and chat programs cut longer links.
const LONGEST = 8000;
// The most that a character takes in UTF-8.
export const BYTES = 4;

export const damaged = () => say("This link is damaged. It may have been cut short.");

// Returns null, and tells the editor why, if the link would be too long.
export function linkTo(fragment, editor) {
  const link = location.href.split("#")[0] + fragment;
  if (link.length <= LONGEST) return link;
  editor.report(say("This is too long for a link."));
  return null;
}

// Once the text has been edited, a reload must not restore the text in the link.
export const forgetLink = () => history.replaceState(history.state, "", location.href.split("#")[0]);

// `base` is the version of the example that the edit began from, or null. It precedes the text, so no cut can shorten it unnoticed.
export async function editFragment(name, text, base) {
  const packed = await new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `#edit=${encodeURIComponent(name)}${base ? `&base=${encodeURIComponent(base)}` : ""}&text=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

// The text is null if the link is damaged.
export async function readEditFragment(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  return { name: fields.get("edit"), base: fields.get("base"), text: await unpack(fields.get("text") ?? "").catch(() => null) };
}

async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  // A short link can unpack to far more than the editor takes.
  for (let size = 0, next; !(next = await reader.read()).done; chunks.push(next.value)) {
    if ((size += next.value.length) > site.limit * BYTES) return null;
  }
  return new Blob(chunks).text();
}
