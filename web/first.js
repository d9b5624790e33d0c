// Inlined in index.html: what must work before the first paint, and when no other file arrives.
window.site = {
  manifest: JSON.parse(document.getElementById("manifest").textContent),

  /** The text after #, or the scenario kept in the history because it is too big for that. */
  link: () => location.hash.slice(1) || history.state?.kept || "",

  /** Show the picture of the example, unless the address asks for something else. */
  choosePicture() {
    const isExample = ["", site.manifest.exampleLink].includes(site.link());
    document.documentElement.dataset.showing = isExample ? "picture" : "splash";
  },

  showFailure(title, reason) {
    document.getElementById("site-loading").hidden = true;
    document.getElementById("site-failure-title").textContent = title;
    document.getElementById("site-failure-reason").textContent = reason;
    document.getElementById("site-failure").hidden = false;
    document.getElementById("site-retry").onclick = site.retry;
    site.setState("error");
  },

  setState(state) {
    const { dataset } = document.documentElement;
    if (dataset.state !== state) dataset.state = state;
  },

  /** Reload, after replacing any short file that the browser has cached as if it were whole. */
  async retry() {
    const mend = async ([path, size]) => {
      const cached = await fetch(path, { cache: "only-if-cached", mode: "same-origin" });
      if ((await cached.blob()).size !== size) await fetch(path, { cache: "reload" });
    };
    await Promise.allSettled(Object.entries(site.manifest.sizes).map(mend));
    location.reload();
  },
};
site.choosePicture();

addEventListener(
  "error",
  ({ target }) => {
    if (!target.hasAttribute?.("data-needed")) return;
    site.setState("error");
    const show = () =>
      site.showFailure("Railpace could not start", "Part of the page could not be downloaded.");
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", show);
    else show();
  },
  true,
);
