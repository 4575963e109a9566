// One press of Back goes back one view. Streamlit adds a history entry at every change of the
// address, and a page changes it several times as it opens. Here one action adds at most one.
(() => {
  if (window.pinkcastHistory) return;
  window.pinkcastHistory = true;
  const STAMP = { view: true };
  const push = history.pushState.bind(history);
  const replace = history.replaceState.bind(history);
  let acted = false;

  // Entries that Streamlit added before this script arrived are stepped back over.
  const isExtra = () => history.state !== null && !history.state.view;
  let unwindingTo = isExtra() ? new URL(location.href) : null;
  const arrive = () => {
    if (unwindingTo) replace(STAMP, "", unwindingTo);
    unwindingTo = null;
  };
  if (unwindingTo) history.back();
  setTimeout(arrive, 5000); // in case there was no entry to step back to

  history.pushState = (state, title, address) => {
    if (unwindingTo) unwindingTo.search = new URL(address, location.href).search;
    else (acted ? push : replace)(STAMP, title, address);
    acted = false;
  };
  history.replaceState = (state, title, address) => replace(STAMP, title, address);

  for (const kind of ["pointerdown", "keydown", "click", "change", "drop"]) {
    addEventListener(kind, () => (acted = true), true);
  }
  // Streamlit would run the page again at each such step, unless it looks like a jump to an anchor.
  window.navigation?.addEventListener("currententrychange", ({ navigationType }) => {
    if (unwindingTo && navigationType === "traverse") replace(history.state, "", `${unwindingTo}#`);
  });
  // A step back also cancels a page change that is under way, so that link is followed again.
  const linkAt = (element) => element?.closest?.("a[data-testid*=NavLink]");
  let clicked = linkAt(document.activeElement);
  addEventListener("click", ({ target }) => (clicked = linkAt(target) ?? clicked), true);
  addEventListener("popstate", () => {
    acted = false;
    if (!unwindingTo) return;
    if (isExtra()) return history.back();
    arrive();
    clicked?.click();
  });
})();
