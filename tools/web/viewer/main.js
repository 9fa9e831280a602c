"use strict";

// Where a message rests on its link while the player is paused.
const RESTING_PROGRESS = 0.68;
const PAN_PIXELS = 80;

class Player {
  constructor() {
    this.playback = new Playback(pageData());
    const redraw = () => this.redraw();
    this.camera = new Camera(byId("network"), { redraw, choose: (node) => this.choose(node), drag: (node, step) => this.view.drag(node, step) });
    this.view = new NetworkView(byId("network"), this.playback, new Looks(this.playback, redraw), this.camera);
    this.charts = new Charts(byId("charts"), this.playback, (index) => this.jump(index));
    this.chosen = this.view.isWhole ? null : this.playback.data.focus;
    this.lastTick = null;
    this.progress = RESTING_PROGRESS;
    drawHeading(this.playback);
    drawStateKey(this.playback);
    drawPhases(this.playback, (index) => this.jump(index));
    this.connect();
    this.playback.seek(this.wantedFrame());
    this.rebuild();
  }

  /** A link such as page.html#12 names a round, and a failed run opens where it failed. */
  wantedFrame() {
    const wanted = Number(location.hash.slice(1)) || this.playback.data.firstRound;
    const index = this.playback.frames.findIndex(({ round }) => round >= wanted);
    return index < 0 ? Infinity : index;
  }

  connect() {
    const step = (by) => () => this.jump(this.playback.index + by);
    const toggle = () => (this.lastTick === null ? this.play() : this.jump(this.playback.index));
    const saveAs = (extension, type, write) => () => save(`round-${this.playback.frame?.round ?? 0}.${extension}`, type, write(this.view));
    const buttons = {
      first: step(-Infinity), back: step(-1), play: toggle, next: step(1), last: step(Infinity),
      "zoom-in": () => this.camera.zoomBy(1.5), "zoom-out": () => this.camera.zoomBy(1 / 1.5), fit: () => this.camera.zoomBy(0),
      "save-svg": saveAs("svg", "image/svg+xml", frameAsSvg), "save-tikz": saveAs("tex", "text/x-tex", frameAsTikz),
    };
    for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
    const keys = {
      Home: buttons.first, End: buttons.last, ArrowLeft: buttons.back, ArrowRight: buttons.next, PageUp: buttons.back, PageDown: buttons.next,
      " ": toggle, Escape: () => this.view.isWhole && this.choose(null), "+": buttons["zoom-in"], "-": buttons["zoom-out"], 0: buttons.fit,
    };
    const pan = (right, down) => () => this.camera.panBy([-right * PAN_PIXELS, -down * PAN_PIXELS]);
    const shifted = { ArrowLeft: pan(-1, 0), ArrowRight: pan(1, 0), ArrowUp: pan(0, -1), ArrowDown: pan(0, 1) };
    document.addEventListener("keydown", (event) => {
      const isOfControl = event.target === byId("find") || (event.key === " " && event.target.matches("button, select, [type=checkbox]"));
      const table = event.shiftKey && Object.hasOwn(shifted, event.key) ? shifted : keys;
      if (isOfControl || event.ctrlKey || event.altKey || event.metaKey || !Object.hasOwn(table, event.key)) return;
      event.preventDefault();
      table[event.key]();
    });
    window.addEventListener("hashchange", () => this.jump(this.wantedFrame()));
    byId("true-places").addEventListener("change", () => this.rebuild());
    byId("scrub").max = Math.max(this.playback.frames.length - 1, 0);
    byId("scrub").addEventListener("input", (event) => this.jump(Number(event.target.value)));
    byId("find").addEventListener("change", (event) => this.find(event.target));
    // A phone's address bar resizes the window, but not the picture.
    const size = () => `${byId("network").clientWidth} ${byId("network").clientHeight}`;
    let fitted = size();
    window.addEventListener("resize", () => {
      if (size() !== fitted) this.rebuild();
      fitted = size();
    });
  }

  find(input) {
    const name = input.value.trim();
    const found = this.playback.nodes.findIndex((node, index) => (node.side === 0 && node.name === name) || this.playback.title(index) === name.replace(":", " "));
    if (found < 0) byId("node-name").textContent = `This page has no node ${name}`;
    else this.choose(found);
    if (found >= 0) this.camera.bringIntoView(this.view.places.get(found));
    input.blur();
  }

  choose(node) {
    this.chosen = node;
    if (this.view.isWhole) this.draw();
    else this.rebuild();
  }

  jump(index) {
    this.lastTick = null;
    this.progress = RESTING_PROGRESS;
    byId("play").textContent = "Play";
    cancelAnimationFrame(this.request);
    this.playback.seek(index);
    this.draw();
  }

  play() {
    if (this.playback.index === this.playback.frames.length - 1) this.jump(0);
    byId("play").textContent = "Pause";
    this.lastTick = performance.now();
    this.tick();
  }

  tick() {
    const now = performance.now();
    this.progress += (Math.min(now - this.lastTick, 200) / 1000) * Number(byId("speed").value);
    this.lastTick = now;
    const steps = Math.floor(this.progress);
    if (this.playback.index + steps >= this.playback.frames.length) return this.jump(Infinity);
    this.progress -= steps;
    this.playback.seek(this.playback.index + steps);
    if (steps > 0) this.draw();
    else this.view.drawMail(this.progress);
    this.request = requestAnimationFrame(() => this.tick());
  }

  rebuild() {
    this.view.layOut(this.chosen);
    this.redraw();
  }

  redraw() {
    this.view.build();
    this.draw();
  }

  draw() {
    this.view.draw(this.chosen);
    this.view.drawMail(this.progress);
    drawColourKey(this.view.colourKey);
    drawNode(this.playback, this.chosen);
    if (!this.playback.frame) return;
    drawRound(this.playback);
    this.charts.draw(this.playback.index);
    byId("scrub").value = this.playback.index;
  }
}

new Player();
