// The page's handle on the worker in which Python runs.

export function startPython({ onMessages, onProgress, onFailure }) {
  // A worker made from a blob inherits the page's content security policy; one from a URL has none.
  const source = `import ${JSON.stringify(new URL("worker.js", import.meta.url))};`;
  const script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(script, { type: "module" });

  let onDownloaded;
  const downloaded = new Promise((resolve) => (onDownloaded = resolve));

  worker.onerror = (event) => {
    event.preventDefault();
    onFailure(new Error(event.message ?? "Part of the page could not be downloaded."));
  };
  worker.onmessage = ({ data }) => {
    if (data.messages) onMessages(JSON.parse(data.messages));
    else if (data.stage) onProgress(data.stage, data.share);
    else if (data.downloaded) onDownloaded();
    else if (data.failure) onFailure(new Error(data.failure));
    // No event tells of a worker that the browser has killed, but the lock that it held falls free.
    else navigator.locks.request(data.lock, () => onFailure(new Error("Python ended unexpectedly.")));
  };
  worker.postMessage({ start: { manifest: site.manifest, base: location.href, link: site.link() } });

  return {
    downloaded,
    send: (change) => worker.postMessage({ change }),
    stop: () => worker.terminate(),
  };
}
