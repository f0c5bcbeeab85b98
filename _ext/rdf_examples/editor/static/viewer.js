// Mirador, in a frame of the page. The frame's element has the documents, by their paths from the site's root.
(() => {
  "use strict";

  if (!frameElement?.rdfViewer) return; // Opened alone, it has nothing to show.
  const { documents, isDark, language } = frameElement.rdfViewer;
  const root = new URL("../../", location).href;
  const [[path, first]] = Object.entries(documents);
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
    return Response.json(moved(documents[name] ?? (await (await plainFetch(address)).text())));
  };

  const manifestId = root + path.split("/").map(encodeURIComponent).join("/");
  Mirador.viewer({
    id: "viewer",
    language,
    selectedTheme: isDark ? "dark" : "light",
    windows: [{ manifestId, sideBarOpen: innerWidth > 600 && type === "Manifest", sideBarPanel: "canvas" }],
    window: { allowClose: false, allowMaximize: false, allowFullscreen: true },
    workspaceControlPanel: { enabled: false },
  });
})();
