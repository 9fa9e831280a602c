"use strict";

const MOST_ZOOM = 30;
// In pixels. What is nearer to the edge is hardly to be seen.
const EDGE = 30;
// A pointer that moves less than this many pixels clicks, and does not drag.
const CLICK_SLACK = 4;

/** Zooming, panning and dragging, by mouse or fingers. A place (x, y) is on the screen at (x, y) · zoom + shift. */
class Camera {
  constructor(root, { redraw, choose, drag }) {
    Object.assign(this, { root, redraw, choose, drag, zoom: 1, shift: [0, 0], pointers: new Map() });
    const end = (event) => this.release(event);
    furnish(root, { onpointerdown: (event) => this.press(event), onpointermove: (event) => this.move(event), onpointerup: end, onpointercancel: end }, []);
    root.addEventListener("wheel", (event) => {
      // With nothing to zoom out of, the wheel is the page's.
      if (this.zoom === 1 && event.deltaY > 0) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.06)), this.spot(event));
    }, { passive: false });
  }

  toScreen(place) {
    return place.map((value, axis) => value * this.zoom + this.shift[axis]);
  }

  spot(event) {
    const box = this.root.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** Keeps the screen within the picture. */
  aim(zoom, shift) {
    const size = [this.root.clientWidth, this.root.clientHeight];
    this.zoom = zoom;
    this.shift = shift.map((value, axis) => Math.min(0, Math.max(value, size[axis] * (1 - zoom))));
    this.root.classList.toggle("zoomed", zoom > 1);
  }

  panBy(step) {
    this.aim(this.zoom, this.shift.map((value, axis) => value + step[axis]));
    this.redraw();
  }

  /** If the place is off the screen, it comes as near to the middle as it can. */
  bringIntoView(place) {
    const size = [this.root.clientWidth, this.root.clientHeight];
    const spot = this.toScreen(place);
    if (spot.some((value, axis) => value < EDGE || value > size[axis] - EDGE)) this.panBy(spot.map((value, axis) => size[axis] / 2 - value));
  }

  zoomBy(factor, about = [this.root.clientWidth / 2, this.root.clientHeight / 2]) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), MOST_ZOOM);
    this.aim(zoom, about.map((value, axis) => value - ((value - this.shift[axis]) * zoom) / this.zoom));
    this.redraw();
  }

  press(event) {
    if (event.button !== 0) return;
    this.root.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.spot(event));
    const node = event.target.closest("[data-node]")?.dataset.node;
    this.hasMoved = this.pointers.size > 1;
    this.held = node === undefined || this.hasMoved ? null : Number(node);
  }

  move(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) return;
    const now = this.spot(event);
    const distance = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);
    if (!this.hasMoved && distance(now, before) < CLICK_SLACK) return;
    this.hasMoved = true;
    this.pointers.set(event.pointerId, now);
    const [, otherFinger] = [...this.pointers].find(([id]) => id !== event.pointerId) ?? [];
    if (otherFinger) return this.zoomBy(distance(now, otherFinger) / (distance(before, otherFinger) || 1), otherFinger);
    const step = now.map((value, axis) => value - before[axis]);
    if (this.held === null) return this.panBy(step);
    this.drag(this.held, step.map((value) => value / this.zoom));
    this.redraw();
  }

  release(event) {
    if (this.pointers.delete(event.pointerId) && event.type === "pointerup" && !this.hasMoved && this.held !== null) this.choose(this.held);
  }
}
