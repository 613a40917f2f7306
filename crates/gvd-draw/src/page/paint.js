/** Draws on one canvas, in the scene's coordinates. */
class Painter {
  /** Clears the canvas and fits it to the view. */
  constructor(canvas, view) {
    const density = window.devicePixelRatio;
    const [width, height] = [view.width, view.height].map((side) => Math.round(side * density));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.view = view;
    this.context = canvas.getContext("2d");
    this.context.setTransform(density, 0, 0, density, 0, 0);
    this.context.clearRect(0, 0, view.width, view.height);
    this.context.lineJoin = "round";
  }

  /** Leaves out vertices within half a pixel of the last, so the cost follows the screen. */
  lines(lines, { fill, stroke, width }) {
    const { context } = this;
    const { scale, x: left, y: top } = this.view;
    context.beginPath();
    for (const line of lines) {
      let lastX = line[0] * scale + left;
      let lastY = line[1] * scale + top;
      context.moveTo(lastX, lastY);
      for (let i = 2; i < line.length; i += 2) {
        const x = line[i] * scale + left;
        const y = line[i + 1] * scale + top;
        if (Math.abs(x - lastX) + Math.abs(y - lastY) < 0.5 && i + 2 < line.length) continue;
        context.lineTo((lastX = x), (lastY = y));
      }
    }
    this.finish(fill, stroke, width);
  }

  /** `style` may be a function of the shape's index. */
  shapes(shapes, style) {
    for (const index of shapes.within(this.view.box)) {
      this.lines(shapes.shapes[index], typeof style === "function" ? style(index) : style);
    }
  }

  dot(point, radius, fill, stroke) {
    this.context.beginPath();
    this.context.arc(...this.view.toScreen(point), radius, 0, 2 * Math.PI);
    this.finish(fill, radius > 2 && stroke, radius / 3);
  }

  finish(fill, stroke, width) {
    const { context } = this;
    if (fill) {
      context.fillStyle = fill;
      context.fill("evenodd");
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.lineWidth = width;
      context.stroke();
    }
  }

  /** Writes each label that finds room, earlier sites first. */
  labels(sites, { ink, paper }) {
    const { context } = this;
    const [column, row] = [24, 18];
    const taken = new Set();
    Object.assign(context, { font: "12px system-ui, sans-serif", textBaseline: "middle" });
    Object.assign(context, { fillStyle: ink, strokeStyle: paper, lineWidth: 3 });
    for (const [point, label] of sites) {
      const [x, y] = this.view.toScreen(point);
      const slot = (across, down) => Math.floor(across / column) + 4096 * Math.floor(down / row);
      if (!label || taken.has(slot(x, y))) continue;
      const text = label.length > 40 ? `${label.slice(0, 39)}…` : label;
      const { width } = context.measureText(text);
      // Right of the dot, left, below and above.
      const places = [[x + 7, y], [x - 7 - width, y], [x - width / 2, y + 13], [x - width / 2, y - 13]];
      for (const [start, middle] of places) {
        const slots = [];
        for (let across = start - 7; across < start + width + column; across += column) {
          slots.push(slot(across, middle - row / 2), slot(across, middle + row / 2));
        }
        const isCutOff = start < 0 || start + width > this.view.width;
        if (isCutOff || slots.some((key) => taken.has(key))) continue;
        slots.forEach((key) => taken.add(key));
        context.strokeText(text, start, middle);
        context.fillText(text, start, middle);
        break;
      }
    }
  }
}

const cellColour = (scene, site) => scene.sites[site][2];

function paintMap(painter, scene, shown) {
  const { paper, ground, obstacle, ink, contour, route, siteLine } = scene.colours;
  const [left, top, right, bottom] = painter.view.box;
  const isInView = ([at]) => at && at[0] >= left && at[0] <= right && at[1] >= top && at[1] <= bottom;
  const [sites, starts] = [scene.sites.filter(isInView), scene.starts.filter(isInView)];
  // Ink thins out as cells get small, so that it never hides their colour.
  const room = Math.sqrt((painter.view.width * painter.view.height) / (sites.length + 1));
  const weight = Math.min(room / 80, 1);

  painter.shapes(scene.shape, { fill: ground });
  const border = { stroke: ink, width: 0.9 * weight };
  painter.shapes(scene.cells, (site) => ({ fill: cellColour(scene, site), ...border }));
  painter.shapes(scene.zones, (zone) => ({ fill: scene.zoneColours[zone] }));
  painter.shapes(scene.footprints, (index) => ({ fill: scene.footprintColours[index], ...border }));
  if (scene.zones.length) painter.shapes(scene.cells, border);
  if (shown.subcells) painter.shapes(scene.subcells, { stroke: `${ink}50`, width: 0.5 });
  if (shown.contours) painter.shapes(scene.contours, { stroke: `${contour}99`, width: 0.8 });
  painter.shapes(scene.shape, { stroke: ink, width: Math.max(weight, 0.5) });
  painter.shapes(scene.obstacles, { fill: obstacle, stroke: ink, width: 1 });
  painter.shapes(scene.walls, { stroke: ink, width: 2.5 });
  painter.shapes(scene.siteLines, { stroke: siteLine, width: Math.max(4.5 * weight, 1.5) });
  painter.shapes(scene.routes, { stroke: paper, width: 3.6 });
  painter.shapes(scene.routes, { stroke: route, width: 2 });
  for (const [point] of starts) painter.dot(point, 3.5, paper, route);
  for (const at of scene.dots) if (isInView([at])) painter.dot(at, 4 * weight, ink, paper);
  if (shown.labels) painter.labels([...sites, ...starts], scene.colours);
}

function paintAnswer(painter, scene, point, { site, route }) {
  const { paper, route: colour } = scene.colours;
  painter.lines(scene.cells.shapes[site], { fill: `${paper}40` });
  if (route) {
    painter.lines([route], { stroke: paper, width: 5 });
    painter.lines([route], { stroke: colour, width: 2.5 });
  }
  painter.dot(route?.slice(-2) ?? scene.sites[site][0], 6, colour, paper);
  painter.dot(point, 4, paper, colour);
}
