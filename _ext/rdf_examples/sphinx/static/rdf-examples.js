// Adds to examples that already work without it: remembered tabs, copying, folded prefixes, linked views, zoom,
// and the buttons that load the editor and the viewer.
(() => {
  "use strict";

  const STORAGE_KEY = "rdf-examples-view";
  const DRAFT_KEY = "rdf-examples-draft:";
  const ZOOM_STEP = 1.25;
  const all = (root, selector) => [...root.querySelectorAll(selector)];
  const tabOf = (example, view) => all(example, ":not(.rdf-live) > .rdf-tab").find((tab) => tab.value === view);

  // On a translated page, the examples carry the translated labels in a data attribute.
  let words;
  const say = (english) => (words ??= JSON.parse(document.querySelector(".rdf-example[data-labels]")?.dataset.labels ?? "{}"))[english] ?? english;
  // With line numbers in a table, the first <pre> holds only the numbers.
  const codeIn = (panel) => panel && all(panel, "pre").find((pre) => !pre.closest(".linenos"));

  function addButton(parent, action, text, onClick, label) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: say(text) });
    button.dataset.action = action;
    if (label) button.ariaLabel = button.title = say(label);
    button.addEventListener("click", () => onClick(button));
    return parent.appendChild(button);
  }

  // Tabs

  function storage(use, name = "localStorage") {
    try {
      return use(window[name]);
    } catch {
      return null; // A browser may forbid storage, most often under file://.
    }
  }

  function showEverywhere(view) {
    // An example whose author chose its first view keeps it.
    for (const example of all(document, ".rdf-example:not(.rdf-pinned)")) {
      const tab = tabOf(example, view);
      if (tab) tab.checked = true;
    }
  }

  function rememberTabs(example) {
    example.querySelector(".rdf-tabs").addEventListener("change", ({ target }) => {
      const top = example.getBoundingClientRect().top;
      storage((store) => store.setItem(STORAGE_KEY, target.value));
      showEverywhere(target.value);
      // The examples above have changed height. Keep this one under the pointer.
      scrollBy({ top: example.getBoundingClientRect().top - top, behavior: "instant" });
    });
  }

  // Copying

  function textOf(pre) {
    const copy = pre.cloneNode(true);
    for (const number of all(copy, ".linenos")) number.remove();
    return (pre.dataset.header ?? "") + copy.textContent;
  }

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      // A page that is served over plain http has no clipboard object.
      const fill = (event) => {
        event.clipboardData.setData("text/plain", text);
        event.preventDefault();
      };
      document.addEventListener("copy", fill);
      const done = document.execCommand("copy");
      document.removeEventListener("copy", fill);
      return done;
    }
  }

  function addCopy(tools, panel, text) {
    const button = addButton(tools, "copy", text, async () => {
      button.textContent = say((await copy(textOf(codeIn(panel)))) ? "Copied" : "Could not copy");
      setTimeout(() => (button.textContent = say(text)), 2000);
    });
    button.ariaLive = "polite";
  }

  function addFold(tools, prefixes) {
    const fold = (button, folded) => {
      prefixes.classList.toggle("rdf-folded", folded);
      button.ariaExpanded = String(!folded);
    };
    const button = addButton(tools, "prefixes", "Prefixes", () => fold(button, button.ariaExpanded === "true"));
    fold(button, prefixes.hasAttribute("data-fold"));
  }

  // Linked views

  function highlight(example, number) {
    for (const node of all(example, ".rdf-active")) node.classList.remove("rdf-active");
    if (number === undefined) return;
    for (const node of all(example, `[data-rdf="${number}"], [data-rdf-ends~="${number}"]`)) {
      node.classList.add("rdf-active");
    }
  }

  function linkViews(example) {
    let chosen;
    const point = ({ target }) => highlight(example, target.closest("[data-rdf]")?.dataset.rdf ?? chosen);
    example.addEventListener("pointerover", point);
    example.addEventListener("focusin", point);
    example.addEventListener("pointerleave", () => highlight(example, chosen));

    const turtle = tabOf(example, "turtle");
    if (!turtle) return;
    for (const card of all(example, ".rdf-card[data-rdf]")) {
      const selector = `[data-view="turtle"] [data-rdf="${card.dataset.rdf}"]`;
      const source = example.querySelector(`${selector}[data-rdf-subject]`) ?? example.querySelector(selector);
      if (!source) continue;
      const go = async () => {
        await leaveFullScreen();
        chosen = card.dataset.rdf;
        turtle.checked = true;
        source.tabIndex = -1;
        source.focus({ preventScroll: true });
        source.scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });
      };
      // A screen reader cannot reach the parts of an image, but can reach those of a group.
      card.ownerSVGElement.setAttribute("role", "group");
      card.setAttribute("role", "button");
      card.setAttribute("tabindex", "0");
      card.setAttribute("aria-label", `${card.querySelector("text").textContent}: ${say("show in the Turtle")}`);
      card.addEventListener("click", go);
      card.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        go();
      });
    }
  }

  // Zoom, pan and full screen

  function addZoom(tools, panel, frame) {
    // An editor puts a new drawing into the same frame.
    const drawing = () => frame.querySelector("svg");
    const naturalSize = () => drawing().viewBox.baseVal;

    function zoomTo(width, x, y) {
      const [svg, natural] = [drawing(), naturalSize()];
      const box = frame.getBoundingClientRect();
      x ??= box.left + box.width / 2;
      y ??= box.top + box.height / 2;
      const before = svg.getBoundingClientRect();
      // The frame keeps its height, so that the page does not jump.
      frame.style.height ||= `${Math.min(Math.max(box.height, 240), innerHeight * 0.85)}px`;
      frame.classList.add("rdf-zoomed");
      width = Math.max(Math.min(width, natural.width * 4), Math.min(natural.width / 2, fittingWidth()));
      svg.style.width = svg.style.minWidth = svg.style.maxWidth = `${width}px`;
      const after = svg.getBoundingClientRect();
      const grown = after.width / before.width;
      frame.scrollBy(after.left + (x - before.left) * grown - x, after.top + (y - before.top) * grown - y);
    }

    const zoomBy = (factor, x, y) => zoomTo(drawing().getBoundingClientRect().width * factor, x, y);
    const fittingWidth = () =>
      Math.min(frame.offsetWidth - 12, ((frame.offsetHeight - 20) * naturalSize().width) / naturalSize().height);
    const fit = () => {
      zoomBy(1);
      zoomTo(Math.min(fittingWidth(), naturalSize().width * 1.5));
    };

    addButton(tools, "zoom-out", "−", () => zoomBy(1 / ZOOM_STEP), "Zoom out");
    addButton(tools, "zoom-in", "+", () => zoomBy(ZOOM_STEP), "Zoom in");
    addButton(tools, "fit", "Fit", fit);
    addButton(tools, "full-screen", "Full screen", () => toggleFullScreen(panel));

    // Full screen shows the whole diagram if that enlarges it. Otherwise it zooms in by one step, and scrolls.
    let inPage = null;
    const enlarge = () => {
      zoomTo(Math.max(inPage.width * ZOOM_STEP, Math.min(fittingWidth(), naturalSize().width * 2.5)));
      showStart(frame);
    };
    panel.addEventListener("rdf-full-screen", ({ detail: isOn }) => {
      const svg = drawing();
      if (isOn) {
        const { width } = svg.getBoundingClientRect();
        inPage = { width, svg: svg.style.cssText, frame: frame.style.cssText, className: frame.className };
        return;
      }
      [svg.style.cssText, frame.style.cssText, frame.className] = [inPage.svg, inPage.frame, inPage.className];
      inPage = null;
    });
    // This runs when the tab is first shown, too. Scroll bars do not change the border box.
    const onResize = () => (inPage ? enlarge() : frame.classList.contains("rdf-zoomed") || showStart(frame));
    new ResizeObserver(onResize).observe(frame, { box: "border-box" });

    frame.addEventListener("keydown", (event) => {
      const act = { "+": () => zoomBy(ZOOM_STEP), "=": () => zoomBy(ZOOM_STEP), "-": () => zoomBy(1 / ZOOM_STEP), 0: fit };
      if (!event.ctrlKey && !event.metaKey) act[event.key]?.();
    });
    // The wheel alone scrolls. With Ctrl it zooms, and a pinch on a touchpad arrives as that too.
    const onWheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      zoomBy(Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 100), event.clientX, event.clientY);
    };
    frame.addEventListener("wheel", onWheel, { passive: false });
    addDragging(frame);
  }

  // Scrolls a diagram that is wider than its frame so that the top card is in view.
  function showStart(frame) {
    if (frame.scrollWidth <= frame.clientWidth) return;
    const cards = all(frame, ".rdf-card:not(.rdf-mentioned)").map((card) => card.getBoundingClientRect());
    const [card] = cards.sort((one, other) => one.top - other.top);
    const box = frame.getBoundingClientRect();
    frame.scrollTop = 0;
    if (!card || (card.left >= box.left && card.right <= box.right)) return;
    frame.scrollLeft += card.left - box.left - Math.max(0, (box.width - card.width) / 2);
  }

  // A browser would cut a tall diagram at the edge of the paper, even through a line of text.
  function cutIntoPages() {
    for (const svg of all(document, ".rdf-diagram > svg[data-rdf-breaks]:only-child")) {
      const { width, height } = svg.viewBox.baseVal;
      let top = 0;
      for (const bottom of [...svg.dataset.rdfBreaks.split(" ").map(Number), height]) {
        const page = svg.cloneNode(true);
        page.classList.add("rdf-page");
        page.setAttribute("viewBox", `0 ${top} ${width} ${bottom - top}`);
        page.setAttribute("height", bottom - top);
        svg.parentNode.append(page);
        top = bottom;
      }
    }
  }

  function addDragging(frame) {
    let last = null;
    frame.addEventListener("pointerdown", (event) => {
      last = event.pointerType === "mouse" && event.button === 0 ? event : null; // Touch scrolls by itself.
    });
    frame.addEventListener("pointermove", (event) => {
      if (!last || !event.buttons) return;
      const [dx, dy] = [last.clientX - event.clientX, last.clientY - event.clientY];
      if (!frame.hasPointerCapture(event.pointerId) && Math.hypot(dx, dy) < 5) return;
      frame.setPointerCapture(event.pointerId); // So the end of a drag is no click on a card.
      frame.scrollBy(dx, dy);
      last = event;
    });
    frame.addEventListener("pointerup", () => (last = null));
  }

  function backgroundOf(node) {
    for (; node; node = node.parentElement) {
      const colour = getComputedStyle(node).backgroundColor;
      if (colour !== "rgba(0, 0, 0, 0)") return colour;
    }
    return "Canvas";
  }

  function setFullScreen(panel, on) {
    panel.dispatchEvent(new CustomEvent("rdf-full-screen", { detail: on }));
    panel.style.background = on ? backgroundOf(panel.parentElement) : "";
    panel.classList.toggle("rdf-full-screen", on);
    panel.querySelector('[data-action="full-screen"]').textContent = say(on ? "Close" : "Full screen");
  }

  function toggleFullScreen(panel) {
    if (panel.classList.contains("rdf-full-screen")) return leaveFullScreen();
    // A CSS class makes the panel fill the window. Where the browser allows it, the panel takes the whole screen too.
    setFullScreen(panel, true);
    return panel.requestFullscreen?.().catch(() => {});
  }

  async function leaveFullScreen() {
    const panel = document.querySelector(".rdf-full-screen");
    if (!panel) return;
    setFullScreen(panel, false);
    if (document.fullscreenElement) await document.exitFullscreen();
  }

  // Editing and viewing. Nothing of either is loaded until it is asked for.

  const editorFile = (example, name) => new URL(example.dataset.editor + name, location).href;
  const pageFor = (example) => ({ addTools: (panel) => addTools(example, panel), copy, backgroundOf });

  // The keys are those of the editor's drafts.js.
  function hasDraft(example, start, where) {
    const key = DRAFT_KEY + new URL(example.dataset.editor, location).pathname + start;
    return storage((store) => Object.keys(store).some((stored) => stored.startsWith(key)), where);
  }

  // A browser remembers that a module has failed, so only a reload can try again. `keep` first stores what would be lost.
  async function whenServed(example, act, keep) {
    example.querySelector(".rdf-problem")?.remove();
    let problem = say("Editing and the viewer need the site to come from a web server. This page was opened as a file.");
    if (location.protocol !== "file:") {
      try {
        return await act();
      } catch (error) {
        console.warn(error);
        problem = `${say("Could not load the editor: one of its files is missing or incomplete. Check your connection.")} `;
      }
    }
    const alert = Object.assign(document.createElement("p"), { className: "rdf-problem", role: "alert", textContent: problem });
    const retry = () => {
      keep?.();
      location.reload();
    };
    if (location.protocol !== "file:") addButton(alert, "retry", "Try again", retry);
    example.prepend(alert);
    return null;
  }

  function addEdit(example) {
    const onClick = async (button) => {
      if (button.ariaBusy) return;
      button.ariaBusy = "true";
      await whenServed(example, async () => (await import(editorFile(example, "example.js"))).edit(example, pageFor));
      button.ariaBusy = null;
    };
    for (const tools of all(example, ".rdf-tools")) addButton(tools, "edit", "Edit", onClick);
  }

  // Edits that the reader began earlier, and one that a link carries.
  async function reopenEdits(examples) {
    const [first] = examples;
    const run = (name) => whenServed(first, async () => (await import(editorFile(first, "example.js")))[name](examples, pageFor));
    const follow = () => location.hash.startsWith("#edit=") && run("follow");
    const pages = new Set(examples.map(({ dataset }) => dataset.edit.replace(/[^/]*$/, "")));
    addEventListener("hashchange", follow);
    const resume = () => [...pages].some((page) => hasDraft(first, page)) && run("resume");
    addEventListener("pageshow", ({ persisted }) => persisted && resume());
    await resume();
    follow();
  }

  function addViewer(example, tools, panel) {
    addButton(tools, "viewer", "Open in viewer", (button) =>
      whenServed(example, () => {
        const isOpen = panel.classList.toggle("rdf-viewing");
        button.textContent = say(isOpen ? "Close the viewer" : "Open in viewer");
        if (!isOpen) return panel.querySelector("iframe").remove();
        // A view that is made in the browser has its files on its panel.
        const getDocuments = () => panel.rdfFiles ?? { [`_rdf/${example.dataset.edit}.iiif.json`]: textOf(codeIn(panel)) };
        const isDark = Number(getComputedStyle(panel).color.match(/[\d.]+/)[0]) > 128;
        const frame = Object.assign(document.createElement("iframe"), { src: editorFile(example, "viewer.html"), title: "Mirador", allowFullscreen: true });
        frame.rdfViewer = { getDocuments, isDark, language: document.documentElement.lang || "en" };
        return panel.append(frame);
      }),
    );
  }

  // The box of the rdf-editor directive is a plain text box until it is used.
  function addOwnData(box) {
    const [area, chooser] = ["textarea", "input"].map((tag) => box.querySelector(tag));
    let opening;
    // The typed text is added to the draft, which the editor could not show.
    const storeTyped = (store) => {
      const key = DRAFT_KEY + new URL(box.dataset.editor, location).pathname + location.pathname;
      const draft = JSON.parse(store.getItem(key));
      const text = [draft?.text, area.value].filter(Boolean).join("\n");
      store.setItem(key, JSON.stringify({ ...draft, text, isGiven: false, version: 1 }));
    };
    const load = async () => (await import(editorFile(box, "own-data.js"))).open(box, pageFor(box));
    const use = async (act) => {
      opening ??= whenServed(box, load, () => area.value && storage(storeTyped, "sessionStorage"));
      const editor = await opening;
      if (editor) act(editor);
      else opening = null;
    };
    const takeText = (editor) => {
      editor.take(area.value);
      editor.focus();
    };
    area.addEventListener("input", () => opening || use(takeText));
    chooser.addEventListener("change", () => use((editor) => editor.read(chooser.files[0])));
    box.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
    box.addEventListener("drop", (event) => {
      const [file] = event.dataTransfer.files;
      if (!file) return;
      event.preventDefault();
      use((editor) => editor.read(file));
    });
    const follow = () => location.hash.startsWith("#turtle=") && use(() => box.scrollIntoView());
    addEventListener("hashchange", follow);
    follow();
    const resume = () => hasDraft(box, location.pathname, "sessionStorage") && use(() => {});
    addEventListener("pageshow", ({ persisted }) => persisted && resume());
    resume();
    linkViews(box);
  }

  function addTools(example, panel) {
    const tools = Object.assign(document.createElement("div"), { className: "rdf-tools" });
    const pre = codeIn(panel);
    const [prefixes, frame] = [".rdf-prefixes", ".rdf-diagram"].map((name) => panel.querySelector(name));
    if (pre) pre.tabIndex = 0; // It may scroll.
    if (prefixes) addFold(tools, prefixes);
    if (frame) addZoom(tools, panel, frame);
    if (pre && panel.dataset.view === "iiif" && example.dataset.editor) addViewer(example, tools, panel);
    const turtle = panel.isConnected && example.querySelector('[data-view="turtle"]');
    if (pre) addCopy(tools, panel, "Copy");
    else if (frame && codeIn(turtle)) addCopy(tools, turtle, "Copy Turtle");
    panel.prepend(tools);
  }

  // In an example the arrow keys pan and scroll. A theme's navigation_with_keys would turn the page with them.
  function keepArrowKeys(example) {
    example.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation();
    });
  }

  function enhance(example) {
    keepArrowKeys(example);
    if (example.classList.contains("rdf-own-data")) return addOwnData(example);
    for (const panel of all(example, ".rdf-panel")) addTools(example, panel);
    if (example.dataset.edit) addEdit(example);
    if (example.querySelector(".rdf-tabs")) rememberTabs(example);
    // A model's cards lead to sections of the page, which a full screen would hide.
    for (const link of all(example, "svg a")) link.addEventListener("click", leaveFullScreen);
    return linkViews(example);
  }

  function start() {
    all(document, ".rdf-example").forEach(enhance);
    showEverywhere(storage((store) => store.getItem(STORAGE_KEY)));
    const editable = all(document, ".rdf-example[data-edit]");
    if (editable.length) reopenEdits(editable);
    for (const box of all(document, ".rdf-all-notes")) {
      const unfold = () => all(box.closest(".rdf-properties"), ".rdf-notes").forEach((notes) => (notes.open = box.checked));
      box.addEventListener("change", unfold);
      addEventListener("beforeprint", () => box.checked || box.click());
    }
    addEventListener("beforeprint", cutIntoPages);
    addEventListener("afterprint", () => all(document, ".rdf-page").forEach((page) => page.remove()));
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || leaveFullScreen());
    document.addEventListener("keydown", ({ key }) => key === "Escape" && leaveFullScreen());
  }

  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
