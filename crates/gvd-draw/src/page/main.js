const byId = (id) => document.getElementById(id);
const [map, overlay] = [byId("map"), byId("overlay")];

const scene = JSON.parse(byId("scene").textContent);
const LAYERS = ["shape", "obstacles", "walls", "routes", "contours", "cells", "zones", "subcells"];
for (const name of [...LAYERS, "siteLines", "footprints"]) {
  scene[name] = new Shapes(scene[name]);
}

const wholeView = () => new View(scene.size, overlay.clientWidth, overlay.clientHeight);
let view = wholeView();
/** The view in which the map was last painted. */
let painted = { ...view };
let probe = null;
/** The answer for a site that the keys went to: on the shore, a search could miss it. */
let known = null;
let [repaintTimer, overlayFrame] = [0, 0];
const shown = {};

function formatLength(length) {
  const inKilometres = scene.unit === "m" && Math.abs(length) >= 1e4;
  const [value, unit] = inKilometres ? [length / 1e3, "km"] : [length, scene.unit];
  const isPlain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e12);
  const format = { maximumSignificantDigits: 5, notation: isPlain ? "standard" : "scientific" };
  return `${value.toLocaleString("en", format)} ${unit}`.trim();
}

function showScale() {
  const pixel = scene.step / view.scale;
  const power = 10 ** Math.floor(Math.log10(140 * pixel));
  const length = power * ([5, 2].find((digit) => digit * power <= 140 * pixel) ?? 1);
  byId("scale").style.width = `${length / pixel}px`;
  byId("scale").textContent = formatLength(length);
}

function showAnswer() {
  const painter = new Painter(overlay, view);
  const answer = known ?? (probe && nearest(scene, probe));
  byId("hint").hidden = Boolean(answer) || !scene.cells.length;
  byId("answer").hidden = !answer;
  if (!answer) return;
  paintAnswer(painter, scene, probe, answer);
  byId("swatch").style.background = cellColour(scene, answer.site);
  byId("site").textContent = scene.sites[answer.site][1] || `Site ${answer.site}`;
  byId("distance").textContent = answer.route ? formatLength(answer.distance) : "";
  const isBeyond = scene.limit !== null && answer.distance > scene.limit;
  byId("beyond").hidden = !isBeyond;
  if (isBeyond) byId("beyond").textContent = `over ${formatLength(scene.limit)}`;
}

function updateOverlay() {
  cancelAnimationFrame(overlayFrame);
  overlayFrame = requestAnimationFrame(() => {
    showScale();
    showAnswer();
  });
}

function repaint() {
  clearTimeout(repaintTimer);
  paintMap(new Painter(map, view), scene, shown);
  painted = { ...view };
  map.style.transform = "";
  updateOverlay();
}

/** During a gesture the painted map only slides and stretches, which costs the same at any size. */
function move(from, to, factor) {
  view.move(from, to, factor);
  const stretch = view.scale / painted.scale;
  const [x, y] = [view.x - painted.x * stretch, view.y - painted.y * stretch];
  map.style.transform = `translate(${x}px, ${y}px) scale(${stretch})`;
  clearTimeout(repaintTimer);
  repaintTimer = setTimeout(repaint, 120);
  updateOverlay();
}

function point(pixel) {
  [probe, known] = [view.toScene(pixel), null];
  updateOverlay();
}

function reset() {
  view = wholeView();
  repaint();
}

let visited = null;

/** Brings the next site to the middle, or with a `step` of -1 the one before. */
function visit(step) {
  const placed = scene.sites.map(([at]) => at).filter(Boolean);
  if (!placed.length) return;
  visited = ((visited ?? Math.min(-step, 0)) + step + placed.length) % placed.length;
  move(view.toScreen(placed[visited]), view.centre, 1);
  probe = placed[visited];
  known = { site: scene.sites.findIndex(([at]) => at === probe) };
}

function addToggle(name, isOffered, isOn) {
  const box = byId(name);
  box.parentElement.hidden = !isOffered;
  box.checked = shown[name] = isOn;
  box.addEventListener("change", () => {
    shown[name] = box.checked;
    repaint();
  });
}

addToggle("subcells", scene.subcells.length > 0, scene.showSubcells);
addToggle("contours", scene.contours.length > 0, true);
addToggle("labels", [...scene.sites, ...scene.starts].some(([, label]) => label), scene.showNames);
listen(overlay, { move, point, reset, visit });
byId("zoom-in").addEventListener("click", () => move(view.centre, view.centre, 2));
byId("zoom-out").addEventListener("click", () => move(view.centre, view.centre, 0.5));
byId("zoom-all").addEventListener("click", reset);

// This also fires once at the start.
new ResizeObserver(() => {
  const old = view;
  view = wholeView();
  view.follow(old);
  repaint();
}).observe(overlay);
