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
    document.getElementById("site-retry").onclick = () => location.reload();
    document.documentElement.dataset.state = "error";
  },
};
site.choosePicture();

addEventListener(
  "error",
  ({ target }) => {
    if (!target.hasAttribute?.("data-needed")) return;
    const show = () =>
      site.showFailure("Railpace could not start", "Part of the page could not be downloaded.");
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", show);
    else show();
  },
  true,
);
