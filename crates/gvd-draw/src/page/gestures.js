/**
 * Turns mouse, touch and keys on `element` into `move(from, to, factor)`, `point(pixel)`,
 * `reset()` and `visit(step)`.
 */
function listen(element, { move, point, reset, visit }) {
  const pressed = new Map();
  let travelled = 0;

  const pixel = (event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  /** The middle of the first two fingers, and the gap between them. */
  const grip = () => {
    const [a, b = a] = pressed.values();
    return [[(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], Math.hypot(a[0] - b[0], a[1] - b[1])];
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    travelled = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, pixel(event));
  });
  element.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return point(pixel(event));
    const [from, oldGap] = grip();
    pressed.set(event.pointerId, pixel(event));
    const [to, gap] = grip();
    travelled += Math.hypot(to[0] - from[0], to[1] - from[1]);
    move(from, to, oldGap && gap ? gap / oldGap : 1);
  });
  element.addEventListener("pointerup", (event) => {
    // A finger never lands quite still.
    if (pressed.delete(event.pointerId) && travelled < 8) point(pixel(event));
  });
  element.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  element.addEventListener("dblclick", (event) => move(pixel(event), pixel(event), 2));
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a touchpad arrives as a slow wheel with the control key.
      move(pixel(event), pixel(event), 2 ** (-pixels / (event.ctrlKey ? 80 : 300)));
    },
    { passive: false },
  );

  const keys = {
    Enter: [0, 0, 1],
    ArrowLeft: [60, 0, 1],
    ArrowRight: [-60, 0, 1],
    ArrowUp: [0, 60, 1],
    ArrowDown: [0, -60, 1],
    "+": [0, 0, 2],
    "=": [0, 0, 2],
    "-": [0, 0, 0.5],
  };
  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "0") return reset();
    if (/^[np]$/i.test(event.key)) return visit(/n/i.test(event.key) ? 1 : -1);
    if (!Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    const [across, down, factor] = keys[event.key];
    const centre = [element.clientWidth / 2, element.clientHeight / 2];
    move(centre, [centre[0] + across, centre[1] + down], factor);
    point(centre);
  });
}
