// Starts Python in a worker and joins it to the page.
import { actions, currentLink } from "./actions.js";
import { Drawing, loadBokeh, reachIntoShadows } from "./drawing.js";
import * as status from "./status.js";

const manifest = JSON.parse(document.getElementById("manifest").textContent);
const container = document.getElementById("app");

// How long a chosen file may take to be read; choosing the same one again sends nothing at all.
const FILE_WAIT_MS = 3000;

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
let drawing;
let isLive = false;
let hasFailed = false;
let pythonState = "busy";
let fileWait = null;

// One message is with Python at a time, so that a dragged slider sends only its latest value.
let sent = null;
let linkIsUnsent = false;
let inputIsUnsent = false;

let inbox = loadBokeh(manifest.runtime);
let inboxSize = 0;
let version = 0;

function send() {
  if (sent || !drawing) return;
  const message = { patch: drawing.takePatch(), link: linkIsUnsent ? currentLink() : null };
  if (message.patch === null && message.link === null) return;
  sent = { isInput: inputIsUnsent };
  linkIsUnsent = inputIsUnsent = false;
  worker.postMessage({ type: "change", ...message });
}

function noteChange(isInput) {
  if (isInput) {
    inputIsUnsent = true;
    clearTimeout(fileWait);
    fileWait = null;
    if (!hasFailed) status.hideFailure();
    refreshState();
  }
  queueMicrotask(send);
}

/** Say `busy` at once, but anything else only when it is true of what is on screen. */
async function refreshState() {
  const mine = ++version;
  if (hasFailed) return status.setState("error");
  if (pythonState === "busy" || inputIsUnsent || sent?.isInput || fileWait !== null) {
    return status.setState(isLive ? "busy" : "loading");
  }
  await drawing.painted();
  if (mine !== version || inboxSize > 0) return;
  isLive = true;
  container.inert = false;
  status.hideProgress();
  status.setState(pythonState);
}

function fail(reason) {
  if (hasFailed) return;
  hasFailed = true;
  worker.terminate();
  container.inert = true;
  status.showFailure(isLive ? "Railpace has stopped" : "Railpace could not start", reason);
  refreshState();
}

const handlers = {
  ...actions,
  async document({ json }) {
    drawing = await Drawing.show(json, container);
    drawing.onChange = noteChange;
    send();
  },
  patch: ({ json }) => drawing.apply(json),
  state: ({ state }) => (pythonState = state),
  done() {
    sent = null;
    send();
  },
  fault({ reason }) {
    pythonState = "error";
    status.showFailure("Something went wrong", reason);
  },
};

worker.onerror = (event) => fail(event.message || "The worker could not be downloaded.");
worker.onmessage = ({ data }) => {
  if (data.type === "failed") return fail(data.reason);
  if (data.type === "progress") return hasFailed || status.showProgress(data.stage, data.share);
  inboxSize += 1;
  inbox = inbox
    .then(async () => {
      for (const message of JSON.parse(data)) {
        const pending = handlers[message.type](message);
        if (message.type === "document") await pending;
      }
      inboxSize -= 1;
      refreshState();
    })
    .catch((error) => fail(error.message));
};
worker.postMessage({ type: "start", manifest, base: document.baseURI, link: currentLink() });

inbox.catch((error) => fail(error.message));
reachIntoShadows(() => {
  clearTimeout(fileWait);
  fileWait = setTimeout(() => {
    fileWait = null;
    refreshState();
  }, FILE_WAIT_MS);
  refreshState();
});
addEventListener("hashchange", () => {
  linkIsUnsent = true;
  noteChange(true);
});
status.onRetry(() => location.reload());
