// Edits that the reader's browser keeps. The page's own script looks for the same keys.
const VERSION = 1;
const PREFIX = `rdf-examples-draft:${new URL(".", import.meta.url).pathname}`;

export class Drafts {
  // A browser may forbid storage, and then even reading `localStorage` throws, so it is passed as a function.
  constructor(getStorage) {
    this.use = (act) => {
      try {
        return act(getStorage());
      } catch {
        return null;
      }
    };
  }

  names() {
    const keys = this.use(Object.keys) ?? [];
    return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  }

  get(name) {
    const draft = this.use((storage) => JSON.parse(storage.getItem(PREFIX + name)));
    return draft?.version === VERSION && typeof draft.text === "string" ? draft : null;
  }

  // Returns whether the draft was stored.
  set(name, draft) {
    return Boolean(
      this.use((storage) => {
        storage.setItem(PREFIX + name, JSON.stringify({ ...draft, version: VERSION }));
        return true;
      }),
    );
  }

  delete(name) {
    this.use((storage) => storage.removeItem(PREFIX + name));
  }
}
