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
    const unasked = [];
    return JSON.parse(text, (key, value) => {
      if (typeof value === "string" && expected && value.startsWith(expected)) return root + value.slice(expected.length);
      // The site has this image itself, so no other server need be asked.
      if (value?.service && value.id?.startsWith(root)) {
        const elsewhere = [value.service].flat().map((service) => `${service.id ?? service["@id"]}/`).filter((url) => !url.startsWith(root));
        if (elsewhere.length) delete value.service;
        unasked.push(...elsewhere);
      }
      if (unasked.some((url) => value?.thumbnail?.[0]?.id?.startsWith(url))) delete value.thumbnail;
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

  // For the layout on a phone, in viewer.html.
  store.subscribe(() => {
    const [shown] = Object.values(store.getState().windows);
    document.body.classList.toggle("sidebar-open", Boolean(shown?.sideBarOpen));
  });

  // A recording pauses when another view or the editor hides its controls. A hidden frame gets no resize events
  // of its own, so the page's observer watches it.
  const hiding = new parent.ResizeObserver(([{ contentRect }]) => {
    if (!contentRect.width) for (const player of document.querySelectorAll("audio, video")) player.pause();
  });
  hiding.observe(frameElement);
  addEventListener("pagehide", ({ persisted }) => persisted || hiding.disconnect());

  // Mirador gives a recording its captions as tracks, but browsers draw those only on a video.
  function showCaptions(audio) {
    const tracks = [...audio.querySelectorAll("track")];
    const element = tracks.find((track) => track.srclang === language) ?? tracks[0];
    if (!element || element.track.mode !== "disabled") return;
    const line = audio.parentElement.querySelector(".captions") ?? Object.assign(document.createElement("p"), { className: "captions" });
    Object.assign(line, { lang: element.srclang, dir: "auto" });
    line.style.color = isDark ? "white" : "black";
    audio.after(line);
    element.track.mode = "hidden";
    element.track.addEventListener("cuechange", () => {
      line.textContent = [...element.track.activeCues].map(spoken).join("\n");
    });
  }

  function spoken(cue) {
    const words = cue.getCueAsHTML();
    for (const voice of words.querySelectorAll("span[title]")) voice.prepend(`${voice.title}: `);
    return words.textContent;
  }

  new MutationObserver(() => {
    document.querySelectorAll("audio").forEach(showCaptions);
    for (const line of document.querySelectorAll(".captions")) if (!line.parentElement.querySelector("track")) line.remove();
  }).observe(document.body, { childList: true, subtree: true });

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
