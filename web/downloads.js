// The worker's downloads: counted for the progress bar, and refused unless they arrive whole.

export class Downloads {
  #base;
  #sizes;
  #onShare;
  #wantedBytes = 0;
  #receivedBytes = 0;

  /** `sizes` has each file's bytes by its path. `onShare` hears how much of all has arrived. */
  constructor(base, sizes, onShare = () => {}) {
    this.#base = base;
    this.#sizes = sizes;
    this.#onShare = onShare;
  }

  /** Return a file as a stream, which fails with a message for the user. */
  stream(path) {
    this.#wantedBytes += this.#sizes[path];
    const chunks = this.#chunks(path);
    const pull = async (controller) => {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    };
    return new ReadableStream({ pull }, { highWaterMark: Infinity });
  }

  /** The browser's cache may hold a file that was fetched while it was being deployed. */
  async #fetch(path) {
    const download = (cache) => fetch(new URL(path, this.#base), { cache });
    const response = await download("no-cache");
    const size = !response.headers.has("Content-Encoding") && response.headers.get("Content-Length");
    if (!response.ok || !size || Number(size) === this.#sizes[path]) return response;
    await response.body.cancel();
    return download("reload");
  }

  async *#chunks(path) {
    let trouble = "failed";
    try {
      const response = await this.#fetch(path);
      trouble = response.ok ? "was cut short" : `was refused with HTTP status ${response.status}`;
      if (!response.ok) throw new Error(trouble);
      const reader = response.body.getReader();
      let size = 0;
      for (let chunk; (chunk = (await reader.read()).value);) {
        size += chunk.length;
        this.#receivedBytes += chunk.length;
        this.#onShare(this.#receivedBytes / this.#wantedBytes);
        yield chunk;
      }
      if (size !== this.#sizes[path]) throw new Error(trouble);
    } catch {
      throw new Error(
        `The download of ${path.split("/").at(-1)} ${trouble}. Check the connection.`,
      );
    }
  }
}

/** Read a stream to its end. Unlike Response, this passes the stream's own error on. */
export async function bytesOf(stream) {
  const reader = stream.getReader();
  const chunks = [];
  for (let chunk; (chunk = (await reader.read()).value);) chunks.push(chunk);
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}
