// The frame around the picture: zooming, the folding panel, the full screen, and scrolling in a notebook.

export function wireFrame(app) {
  const { $, host, backend } = app;
  const root = host.querySelector(".graphspine");
  const camera = () => app.picture.sigma.getCamera();
  app.on("fit", "click", () => app.picture.fit());
  app.on("zoomIn", "click", () => camera().animatedZoom());
  app.on("zoomOut", "click", () => camera().animatedUnzoom());
  app.on("fold", "click", () => {
    const isFolded = root.classList.toggle("folded");
    Object.assign($("fold"), { textContent: isFolded ? "»" : "«", ariaExpanded: String(!isFolded) });
  });
  $("fullScreen").hidden = !document.fullscreenEnabled;
  app.on("fullScreen", "click", () =>
    document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen(),
  );
  if (backend.isEmbedded) leaveScrollingAlone($("picture"), $("wheelHint"));
}

// The wheel scrolls the page around the picture, unless Ctrl or ⌘ is held. A pinch counts as Ctrl.
function leaveScrollingAlone(picture, hint) {
  let timer;
  const listener = (event) => {
    hint.hidden = event.ctrlKey || event.metaKey || Boolean(document.fullscreenElement);
    if (hint.hidden) return;
    event.stopPropagation();
    clearTimeout(timer);
    timer = setTimeout(() => (hint.hidden = true), 1200);
  };
  picture.addEventListener("wheel", listener, { capture: true, passive: true });
}
