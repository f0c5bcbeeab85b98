// Mirador, in a frame of the page. The frame's element gives the documents, by their paths from the site's root.
(() => {
  "use strict";

  if (!frameElement?.rdfViewer) return; // Opened alone, it has nothing to show.
  const { getDocuments, isDark, language } = frameElement.rdfViewer;
  const root = new URL("../../", location).href;
  const [[path, first]] = Object.entries(getDocuments());
  // The build wrote the address at which it expected the site to be.
  const { id, type } = JSON.parse(first);
  const expected = id.slice(0, Math.max(id.lastIndexOf("/_rdf/") + 1, 0));

  function moved(text) {
    return JSON.parse(text, (key, value) => {
      if (typeof value === "string" && expected && value.startsWith(expected)) return root + value.slice(expected.length);
      // The site has this image itself, so no other server need be asked.
      if (value?.service && value.id?.startsWith(root)) delete value.service;
      return value;
    });
  }

  const plainFetch = fetch;
  window.fetch = async (address, ...options) => {
    const name = String(address).startsWith(root) && decodeURIComponent(String(address).slice(root.length));
    if (!name || !name.endsWith(".json")) return plainFetch(address, ...options);
    return Response.json(moved(getDocuments()[name] ?? (await (await plainFetch(address)).text())));
  };

  const addressOf = (name) => root + name.split("/").map(encodeURIComponent).join("/");
  const manifestId = addressOf(path);
  const { store } = Mirador.viewer({
    id: "viewer",
    language,
    selectedTheme: isDark ? "dark" : "light",
    windows: [{ manifestId, sideBarOpen: innerWidth > 600 && type === "Manifest", sideBarPanel: "canvas" }],
    window: { allowClose: false, allowMaximize: false, allowFullscreen: true },
    workspaceControlPanel: { enabled: false },
  });

  // After an edit the reader stays on their canvas, if it is still there.
  function showEdit() {
    const [shown] = Object.values(store.getState().windows);
    const entries = Object.entries(getDocuments()).filter(([name]) => name.endsWith(".json"));
    const documents = new Map(entries.map(([name, text]) => [addressOf(name), moved(text)]));
    const now = documents.get(shown?.manifestId);
    const hasCanvas = now?.type !== "Manifest" || now.items?.some((canvas) => canvas.id === shown.canvasId);
    if (!now || !hasCanvas || documents.get(manifestId)?.type !== type) return location.reload();
    for (const [address, json] of documents) store.dispatch(Mirador.receiveManifest(address, json));
  }
  frameElement.addEventListener("rdf-changed", showEdit);
  addEventListener("pagehide", () => frameElement?.removeEventListener("rdf-changed", showEdit));
})();
