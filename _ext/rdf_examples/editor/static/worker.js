// Runs the checks off the page's thread. It fetches only the files beside it.
import { Graphviz } from "./graphviz/index.js";
import startOxigraph, { namedNode, parse, Store } from "./oxigraph/web.js";
import { loadPyodide } from "./pyodide/pyodide.js";

const here = (name) => new URL(name, import.meta.url).href;

// Count and verify each download. Pyodide fetches its own files, reports no progress, and waits for ever if one is cut.
function watchDownloads(sizes, cache) {
  const plainFetch = fetch;
  const total = Object.values(sizes).reduce((sum, size) => sum + size);
  let loaded = 0;

  async function download(url, file) {
    const response = await plainFetch(url, { cache });
    if (!response.ok) return { status: response.status };
    const chunks = [];
    for (let reader = response.body.getReader(), next; !(next = await reader.read()).done; chunks.push(next.value)) {
      if (file in sizes) loaded += next.value.length;
      postMessage({ progress: Math.min(loaded / total, 1) });
    }
    const body = new Blob(chunks);
    // If the server sends no length, a browser takes a cut download for a whole one.
    return body.size < (sizes[file] ?? 0) ? {} : { body };
  }

  self.fetch = async (address) => {
    const url = new URL(address, import.meta.url);
    const file = url.pathname.slice(new URL(here(".")).pathname.length);
    const { body, status } = await download(url, file).catch(() => ({}));
    if (!body) {
      postMessage({ missing: { file, status } });
      return new Promise(() => {}); // The page now ends this worker.
    }
    // Not every server knows this type, and a browser insists on it.
    return new Response(body, { headers: file.endsWith(".wasm") ? { "Content-Type": "application/wasm" } : {} });
  };
}

// Optimal string alignment, by code points.
function distance(first, second) {
  const [one, other] = [[...first], [...second]];
  let before = [];
  let last = Array.from({ length: other.length + 1 }, (_, index) => index);
  one.forEach((char, i) => {
    const row = [i + 1];
    other.forEach((otherChar, j) => {
      const isSwap = i && j && char === other[j - 1] && otherChar === one[i - 1];
      row.push(Math.min(row[j] + 1, last[j + 1] + 1, last[j] + (char !== otherChar), isSwap ? before[j - 1] + 1 : Infinity));
    });
    [before, last] = [last, row];
  });
  return last.at(-1);
}

function plain(term) {
  const kind = term.termType;
  const fields = kind === "Literal" ? [kind, term.value, plain(term.datatype)[1], term.language] : [kind, term.value];
  term.free?.();
  return fields;
}

// Return the triples as JSON, or the reason why the text cannot be parsed.
function asJson(getQuads) {
  try {
    const quads = getQuads();
    const triples = quads.map((quad) => [quad.subject, quad.predicate, quad.object].map(plain));
    for (const quad of quads) quad.free?.();
    return JSON.stringify(triples);
  } catch (error) {
    return JSON.stringify(error.message);
  }
}

const host = (graphviz) => ({
  distance,
  iriProblem(iri) {
    try {
      plain(namedNode(iri));
      return "";
    } catch (error) {
      return error.message;
    }
  },
  parse: (text, format, base_iri, lenient) => asJson(() => parse(text, { format, base_iri, lenient })),
  // Returns a function that gives the next quad on each call, and nothing at the end.
  parseStream(read, format, base_iri, lenient) {
    function* chunks() {
      for (let chunk; (chunk = read()); ) yield chunk;
    }
    const quads = parse(chunks(), { format, base_iri, lenient });
    return () => asJson(() => [quads.next().value].filter(Boolean));
  },
  newStore: () => new Store(),
  load: (store, text, format, lenient) => store.load(text, { format, lenient }),
  query(store, text, results_format) {
    try {
      return { text: store.query(text, { results_format }), error: "" };
    } catch (error) {
      return { text: "", error: error.message };
    }
  },
  // A worker cannot interrupt its own query, so the page keeps the timer.
  isTooSlow: (question) => tooSlow.includes(question),
  startClock: (question, seconds) => postMessage({ clock: { question, seconds } }),
  stopClock: () => postMessage({ clock: null }),
  layout(source, program) {
    try {
      return graphviz.layout(source, "json0", program);
    } catch {
      return "{}"; // The diagram is then set in lanes.
    }
  },
});

// `cache` is the option of `fetch`.
async function start(site, cache) {
  watchDownloads(site.sizes, cache);
  const [python, graphviz, archive] = await Promise.all([
    loadPyodide({ indexURL: here("pyodide/"), stderr() {} }),
    Graphviz.load(),
    fetch(here(`python.zip?v=${site.version}`)).then((response) => response.arrayBuffer()),
    startOxigraph(),
  ]);
  python.registerJsModule("browser_host", host(graphviz));
  python.unpackArchive(archive, "zip", { extractDir: "/site" });
  python.runPython("import sys; sys.path.insert(0, '/site')");
  session = python.pyimport("rdf_examples.editor.session").Session("/site", JSON.stringify(site.colours));
  decode = (bytes) => JSON.parse(session.decode(python.toPy(bytes)));
}

let session, decode, tooSlow;
const tasks = {
  start,
  decode: (bytes) => decode(bytes),
  checkLarge: (options) => JSON.parse(session.check_large(JSON.stringify(options), (checked) => postMessage({ checked }))),
  complete: (options, position) => JSON.parse(session.complete(JSON.stringify(options), position)),
  answer: (options, withViews) => JSON.parse(session.answer(JSON.stringify(options), withViews)),
};

onmessage = async ({ data }) => {
  const [task, ...details] = data.message;
  tooSlow = data.tooSlow;
  try {
    postMessage({ result: await tasks[task](...details) });
  } catch (error) {
    postMessage({ failure: String(error.message).trim().split("\n").at(-1) });
  }
};
