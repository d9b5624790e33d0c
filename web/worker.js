// Downloads Python, starts railpace.app.worker in it, and passes the page's changes on.
import { mountPack } from "./python.js";

let host;

const fail = (error) => postMessage({ type: "failed", reason: error.message.trim().split("\n").at(-1) });

async function start({ manifest, base, link }) {
  const { runtime, app } = manifest;
  const address = (path) => new URL(path, base).href;
  const download = async (path) => new Uint8Array(await (await fetch(address(path))).arrayBuffer());
  const unzip = async (path) => {
    const { body } = await fetch(address(path));
    return new Uint8Array(await new Response(body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
  };
  const packs = Promise.all([unzip(`${runtime}/python.pack`), unzip(`${app}/app.pack`)]);
  const { loadPyodide } = await import(address(`${runtime}/pyodide.mjs`));
  const pyodide = await loadPyodide({
    indexURL: address(runtime),
    stdLibURL: URL.createObjectURL(new Blob()),
    env: { PANEL_CDN_ROOT: `${runtime}/panel/` },
    fsInit: async (FS) => (await packs).forEach((pack) => mountPack(FS, pack)),
  });
  const fetchWheel = async (name) => {
    const path = Object.keys(manifest.sizes).find((path) => path.startsWith(`${runtime}/${name}-`));
    const file = `/tmp/${path.split("/").at(-1)}`;
    pyodide.FS.writeFile(file, await download(path));
    return file;
  };
  host = pyodide.pyimport("railpace.app.worker").WorkerHost(link, (text) => postMessage(text), fetchWheel);
  await host.start();
}

onmessage = async ({ data }) => {
  try {
    if (data.type === "start") await start(data);
    else await host.receive(data.patch ?? undefined, data.link ?? undefined);
  } catch (error) {
    console.error(error);
    fail(error);
  }
};
