// The page's side of the worker. All the editors of a page share one worker, which handles one request at a time.
const PATIENCE = 60_000;
// Each query that is stopped costs a new worker.
const MOST_STOPPED = 5;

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

function post(message, patience, tooSlow = []) {
  return new Promise((resolve, reject) => {
    let clock;
    // After a failure or a run that does not end, the next request gets a new worker.
    const fail = (reason, question) => {
      clearTimeout(timer);
      clearTimeout(clock);
      worker?.terminate();
      worker = null;
      reject(Object.assign(new Error(reason), { question }));
    };
    const timer = patience && setTimeout(fail, patience, say("it took too long"));
    worker.onerror = (event) => {
      event.preventDefault();
      fail(event.message ?? say("its files could not be loaded"));
    };
    worker.onmessage = ({ data }) => {
      if ("progress" in data) return loading.dispatchEvent(new CustomEvent("progress", { detail: data.progress }));
      if ("failure" in data) return fail(data.failure);
      clearTimeout(clock);
      if ("clock" in data) {
        clock = data.clock && setTimeout(fail, data.clock.seconds * 1000, say("it took too long"), data.clock.question);
        return;
      }
      clearTimeout(timer);
      resolve(data.result);
    };
    worker.postMessage({ message, tooSlow });
  });
}

async function started(tooSlow) {
  if (worker) return;
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  await post(["start", site], 0, tooSlow);
}

// `message` is called when its turn comes, so that it can give the newest text, or nothing.
export function ask(message) {
  const turn = queue.then(async () => {
    let wanted;
    // A query that times out is stopped by ending its worker. The next worker is told, and reports that as a finding.
    for (const tooSlow = []; ; ) {
      try {
        await started(tooSlow);
        wanted ??= message();
        return wanted && (await post(wanted, PATIENCE, tooSlow));
      } catch (error) {
        if (!error.question || tooSlow.push(error.question) > MOST_STOPPED) throw error;
      }
    }
  });
  queue = turn.catch(() => {});
  return turn;
}
