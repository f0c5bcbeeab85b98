// The page's side of the worker. All the editors of a page share one worker, which handles one request at a time.
// How long the worker may stay silent, in milliseconds.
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
// After a failed start, the browser's cache may hold a part of a file.
let cache = "default";

function whyMissing({ file, status }) {
  if (status) return say("the server answered {status} for {file}.", { status, file });
  return say("the download of {file} was interrupted. Check your connection.", { file });
}

function post(message, tooSlow, { patience = PATIENCE, onProgress, signal } = {}) {
  const isStart = message[0] === "start";
  return new Promise((resolve, reject) => {
    let clock, timer;
    const finish = () => {
      clearTimeout(timer);
      clearTimeout(clock);
      signal?.removeEventListener("abort", stop);
    };
    // After a failure or a run that does not end, the next request gets a new worker.
    const fail = (reason, question) => {
      finish();
      worker?.terminate();
      worker = null;
      if (isStart) cache = "reload";
      reject(Object.assign(new Error(reason), { question }));
    };
    const stop = () => fail("stopped");
    // What a browser says about a cut script or archive means nothing to a reader.
    const crash = (reason) => {
      if (!isStart) return fail(reason);
      console.warn(reason);
      return fail(say("the checker could not start. One of its files may be missing or incomplete."));
    };
    const wait = () => {
      clearTimeout(timer);
      const reason = isStart ? say("the checker has stopped loading. Check your connection.") : say("it took too long");
      timer = patience && setTimeout(fail, patience, reason);
    };
    signal?.addEventListener("abort", stop);
    worker.onerror = (event) => {
      event.preventDefault();
      crash(event.message);
    };
    worker.onmessage = ({ data }) => {
      if ("progress" in data) {
        wait();
        loading.dispatchEvent(new CustomEvent("progress", { detail: data.progress }));
      } else if ("checked" in data) onProgress(data.checked);
      else if ("missing" in data) fail(whyMissing(data.missing));
      else if ("failure" in data) crash(data.failure);
      else if ("clock" in data) {
        clearTimeout(clock);
        clock = data.clock && setTimeout(fail, data.clock.seconds * 1000, say("it took too long"), data.clock.question);
      } else {
        finish();
        resolve(data.result);
      }
    };
    wait();
    worker.postMessage({ message, tooSlow });
  });
}

async function started(tooSlow) {
  if (worker) return;
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  await post(["start", site, cache], tooSlow);
  cache = "default";
}

// `message` is called when its turn comes, so that it can give the newest text, or nothing.
// A long task can have its own `patience` (0 for no limit), an `onProgress` callback, and a `signal` that stops it.
export function ask(message, options) {
  const turn = queue.then(async () => {
    // A query that times out is stopped by ending its worker. The next worker is told, and reports that as a finding.
    for (const tooSlow = []; message(); ) {
      try {
        await started(tooSlow);
        const wanted = message();
        return wanted && (await post(wanted, tooSlow, options));
      } catch (error) {
        if (!error.question || tooSlow.push(error.question) > MOST_STOPPED) throw error;
      }
    }
    return null;
  });
  queue = turn.catch(() => {});
  return turn;
}
