// Downloads Python, starts railpace.app.worker in it, and passes the page's changes on.
import { Downloads, bytesOf } from "./downloads.js";
import { mountPack } from "./pack.js";

const STAGES = ["Downloading Python", "Starting Python", "Loading the libraries", "Solving"];

let host;

function report(step, share = 0) {
  const percent = step === 0 ? ` (${Math.floor(100 * share)}%)` : "";
  const stage = `Step ${step + 1} of ${STAGES.length}: ${STAGES[step]}${percent}`;
  if (stage !== report.last) postMessage({ stage, share: (step + share) / STAGES.length });
  report.last = stage;
}

function fail(error) {
  console.error(error);
  // The last line of a Python traceback is the one that says why.
  postMessage({
    failure: String(error?.message ?? error)
      .trim()
      .split("\n")
      .at(-1),
  });
}

async function loadPython({ runtime, app, sizes }, base) {
  const downloads = new Downloads(base, sizes, (share) => report(0, share));
  const unzipped = (path) =>
    bytesOf(downloads.stream(path).pipeThrough(new DecompressionStream("gzip")));
  const indexURL = new URL(`${runtime}/`, base).href;
  const load = (name) =>
    import(indexURL + name).catch((cause) => {
      throw new Error(`The download of ${name} failed. Check the connection.`, { cause });
    });
  const [{ loadPyodide }, { default: createPyodideModule }, wasm, lock, ...packs] =
    await Promise.all([
      load("pyodide.mjs"),
      load("pyodide.asm.mjs"),
      bytesOf(downloads.stream(`${runtime}/pyodide.asm.wasm`)).then(WebAssembly.compile),
      bytesOf(downloads.stream(`${runtime}/pyodide-lock.json`)),
      unzipped(`${runtime}/python.pack`),
      unzipped(`${app}/app.pack`),
    ]);
  postMessage({ downloaded: true });
  report(1);

  // Pyodide would fetch its WebAssembly and standard library itself, and hang if either failed.
  // It gets the module compiled above, and an empty library, as the pack holds a compiled one.
  const originals = [fetch, WebAssembly.instantiateStreaming];
  self.fetch = async () => new Response();
  WebAssembly.instantiateStreaming = async (_, imports) => ({
    module: wasm,
    instance: await WebAssembly.instantiate(wasm, imports).catch(fail),
  });
  const pyodide = await loadPyodide({
    indexURL,
    createPyodideModule,
    lockFileContents: new TextDecoder().decode(lock),
    env: { PANEL_CDN_ROOT: `${runtime}/panel/` },
    fsInit: (FS) => packs.forEach((pack) => mountPack(FS, pack)),
  });
  [self.fetch, WebAssembly.instantiateStreaming] = originals;
  return pyodide;
}

async function start({ manifest, base, link }) {
  const lock = `railpace-${Math.random()}`;
  navigator.locks
    ?.request(lock, () => new Promise(() => postMessage({ lock })))
    .catch(console.warn);

  const pyodide = await loadPython(manifest, base);
  const fetchWheel = async (name) => {
    const path = Object.keys(manifest.sizes).find((path) => path.includes(`/${name}-`));
    const file = `/tmp/${path.split("/").at(-1)}`;
    pyodide.FS.writeFile(file, await bytesOf(new Downloads(base, manifest.sizes).stream(path)));
    return file;
  };

  report(2);
  // What the imports make lives for ever, so the collector need never look at it.
  const gc = pyodide.pyimport("gc");
  gc.disable();
  const { WorkerHost } = pyodide.pyimport("railpace.app.worker");
  gc.freeze();

  report(3);
  host = WorkerHost(link, (messages) => postMessage({ messages }), fetchWheel);
  await host.start();
  gc.enable();
}

onmessage = async ({ data }) => {
  try {
    await (data.start ? start(data.start) : host.receive(data.change.patch, data.change.link));
  } catch (error) {
    fail(error);
  }
};
onunhandledrejection = ({ reason }) => fail(reason);
