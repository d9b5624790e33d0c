// What the page says about itself: <html data-state>, the progress of loading, and failures.

const element = (id) => document.getElementById(id);

export function setState(state) {
  if (document.documentElement.dataset.state !== state) {
    document.documentElement.dataset.state = state;
  }
}

/** Say what is being loaded. Without a share the bar does not pretend to know. */
export function showProgress(stage, share) {
  element("site-loading").hidden = false;
  element("site-stage").textContent = stage;
  if (share === undefined) element("site-progress").removeAttribute("value");
  else element("site-progress").value = share;
}

export function hideProgress() {
  element("site-loading").hidden = true;
}

export function showFailure(title, reason) {
  hideProgress();
  element("site-failure-title").textContent = title;
  element("site-failure-reason").textContent = reason;
  element("site-failure").hidden = false;
}

export function hideFailure() {
  element("site-failure").hidden = true;
}

export function onRetry(callback) {
  element("site-retry").addEventListener("click", callback);
}
