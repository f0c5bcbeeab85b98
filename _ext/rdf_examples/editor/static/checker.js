// The page's end of the worker. All its editors share one, and it does one thing at a time.
const PATIENCE = 60_000;

export async function getJson(name) {
  const response = await fetch(new URL(name, import.meta.url), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${response.status} for ${response.url}`);
  return response.json();
}

export const site = await getJson("site.json");
export const say = (english, values = {}) =>
  (site.labels[english] ?? english).replace(/\{(\w+)\}/g, (_, name) => values[name]?.toLocaleString() ?? "");
export const loading = new EventTarget();

let worker;
let queue = Promise.resolve();

function post(message, patience) {
  return new Promise((resolve, reject) => {
    // After a failure or a run that does not end, the next request gets a new worker.
    const fail = (reason) => {
      clearTimeout(timer);
      worker?.terminate();
      worker = null;
      reject(new Error(reason));
    };
    const timer = patience && setTimeout(fail, patience, say("it took too long"));
    worker.onerror = (event) => {
      event.preventDefault();
      fail(event.message ?? say("its files could not be loaded"));
    };
    worker.onmessage = ({ data }) => {
      if ("progress" in data) return loading.dispatchEvent(new CustomEvent("progress", { detail: data.progress }));
      if ("failure" in data) return fail(data.failure);
      clearTimeout(timer);
      resolve(data.result);
    };
    worker.postMessage(message);
  });
}

// `message` is called when its turn comes, so that it can give the newest text, or nothing.
export function ask(message) {
  const turn = queue.then(async () => {
    if (!worker) {
      worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      await post(["start", site]);
    }
    const wanted = message();
    return wanted && post(wanted, PATIENCE);
  });
  queue = turn.catch(() => {});
  return turn;
}
