// Runs one job of pysrc/sitebuild/node.py under Pyodide.
import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { loadPyodide } from "pyodide";
import { mountPack } from "../web/pack.js";

// Panel imports this name when it finds itself under Pyodide. Nothing here calls it.
globalThis.XMLHttpRequest = class {};

const job = JSON.parse(readFileSync(process.argv[2], "utf8"));
const packs = job.packs.map((path) => new Uint8Array(gunzipSync(readFileSync(path))));
const pyodide = await loadPyodide({
  // The packs hold a compiled standard library, which an empty file lets take over.
  stdLibURL: packs.length > 0 ? job.empty : undefined,
  fsInit: (FS) => packs.forEach((pack) => mountPack(FS, pack)),
  env: { PYTHONDONTWRITEBYTECODE: "1" },
});
for (const [inside, outside] of Object.entries(job.mounts)) pyodide.mountNodeFS(inside, outside);
try {
  writeFileSync(job.result, (await pyodide.runPythonAsync(job.code)) ?? "");
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
