// Runs one job of pysrc/sitebuild/node.py under Pyodide.
import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { loadPyodide } from "pyodide";
import { mountPack } from "../web/python.js";

const job = JSON.parse(readFileSync(process.argv[2], "utf8"));
const packs = job.packs.map((path) => new Uint8Array(gunzipSync(readFileSync(path))));
const pyodide = await loadPyodide({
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
