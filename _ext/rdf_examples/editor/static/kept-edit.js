// The reader's edit of one text of the site. Every browser tab shares it, and so does every example that shows a part of that text.
import { Drafts } from "./drafts.js";

export const drafts = new Drafts(() => localStorage);
// A browser tells only other tabs that its storage has changed. This tells the examples of this page.
const thisPage = new EventTarget();

// Return a short name for a version of a text (FNV-1a). A page served over plain http has no `crypto.subtle`.
export function versionOf(text) {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

// Return whether the site's text is an edit as it was published. Pasting into a page can change the space around lines.
export function isPublished(edited, original) {
  const withoutMargins = (text) => text.trim().replace(/[ \t]*\n[ \t]*/g, "\n");
  return withoutMargins(edited) === withoutMargins(original);
}

// `base` is the version that an edit began from, or null if that is unknown. Earlier releases stored that whole text.
function read(name) {
  const draft = drafts.get(name);
  if (!draft) return null;
  const base = typeof draft.original === "string" ? versionOf(draft.original) : (draft.base ?? null);
  return { text: draft.text, isOpen: draft.isOpen, base };
}

export class KeptEdit {
  // The edit as it stands, or null while there is none. It is here too in case the browser will not keep it.
  draft = null;
  isUnkept = false;
  // The example that had the edit last. The draft is stored under its name.
  holder = null;
  // The text in storage when this object last read or wrote it.
  #seen;
  onSetAside = () => {};

  // `parts` has the names of the other examples that show the same text.
  constructor(name, parts, original) {
    Object.assign(this, { name, names: [name, ...parts], original, version: versionOf(original) });
    addEventListener("beforeunload", (event) => this.isUnkept && event.preventDefault());
    this.load();
  }

  // Call a function whenever something else may have changed the edit.
  watch(onChange) {
    addEventListener("storage", onChange);
    // A page in the back/forward cache gets no storage events.
    addEventListener("pageshow", onChange);
    thisPage.addEventListener("change", ({ detail: writer }) => writer !== this && onChange());
  }

  // Earlier releases kept a draft for each part.
  get hasSeparateParts() {
    return new Set(this.names.map((name) => drafts.get(name)?.text).filter((text) => text !== undefined)).size > 1;
  }

  // Whether the site's text is known to have changed since an edit began.
  isOutdated(base) {
    return base !== null && base !== this.version;
  }

  isOnTheSite({ text, base }) {
    return text === this.original || (this.isOutdated(base) && isPublished(text, this.original));
  }

  #findHolder() {
    return this.names.find((name) => drafts.get(name)) ?? null;
  }

  load() {
    if (this.isUnkept) return;
    this.holder = this.#findHolder();
    this.draft = this.holder && read(this.holder);
    this.#seen = this.draft?.text;
    if (this.draft && this.isOnTheSite(this.draft)) {
      drafts.delete(this.holder);
      if (!drafts.get(this.holder)) this.load();
    }
  }

  // `changes` has any of text, isOpen and base. The original text removes the draft.
  keep(changes) {
    const draft = { base: this.version, isOpen: true, ...this.draft, ...changes };
    const holder = this.#findHolder();
    const stored = holder && drafts.get(holder).text;
    const isUnseen = stored !== null && stored !== this.#seen && stored !== draft.text;
    if (isUnseen && !this.#setAside(stored)) Object.assign(this, { draft, isUnkept: true });
    else this.#write(draft.text === this.original ? null : draft, holder);
  }

  // Bring back a draft that was removed, and leave any draft of another part as it is.
  restore(draft) {
    this.#write(draft, null);
  }

  #write(draft, formerHolder) {
    this.draft = draft;
    this.isUnkept = Boolean(draft) && !drafts.set(this.name, draft);
    if (this.isUnkept) return;
    this.holder = draft && this.name;
    this.#seen = draft?.text;
    if (formerHolder && formerHolder !== this.holder) drafts.delete(formerHolder);
    thisPage.dispatchEvent(new CustomEvent("change", { detail: this }));
  }

  // Keep a text that was written elsewhere and never shown here. Returns whether it was stored.
  #setAside(text) {
    const name = `${this.name}-${versionOf(text)}`;
    if (!drafts.set(name, { text, isSetAside: true })) return false;
    this.onSetAside(name);
    return true;
  }
}
