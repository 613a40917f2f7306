/** A list of shapes, each made of polylines, with a bounding box for each. */
class Shapes {
  /** Decodes in place: each point comes relative to the one before. */
  constructor(shapes) {
    this.shapes = shapes;
    this.boxes = new Float64Array(4 * shapes.length);
    shapes.forEach((lines, index) => {
      let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
      for (const line of lines) {
        for (let i = 0, x = 0, y = 0; i < line.length; i += 2) {
          line[i] = x += line[i];
          line[i + 1] = y += line[i + 1];
          left = Math.min(left, x);
          right = Math.max(right, x);
          top = Math.min(top, y);
          bottom = Math.max(bottom, y);
        }
      }
      this.boxes.set([left, top, right, bottom], 4 * index);
    });
  }

  get length() {
    return this.shapes.length;
  }

  /** The shapes whose boxes meet a box. A scan takes a few milliseconds for a million. */
  within([left, top, right, bottom]) {
    const { boxes } = this;
    const found = [];
    for (let i = 0; i < boxes.length; i += 4) {
      if (boxes[i] <= right && boxes[i + 1] <= bottom && boxes[i + 2] >= left && boxes[i + 3] >= top) {
        found.push(i / 4);
      }
    }
    return found;
  }

  /** The index of the shape around a point, if there is one. */
  at([x, y]) {
    return this.within([x, y, x, y]).find((index) => {
      let inside = false;
      for (const ring of this.shapes[index]) {
        for (let i = 2; i < ring.length; i += 2) {
          const ax = ring[i - 2], ay = ring[i - 1], bx = ring[i], by = ring[i + 1];
          if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) inside = !inside;
        }
      }
      return inside;
    });
  }
}

/** The site, distance and route of a point: follow the anchors back to the site. */
function nearest(scene, point) {
  const subcell = scene.subcells.at(point);
  if (subcell === undefined) {
    const site = scene.cells.at(point);
    return site === undefined ? null : { site };
  }
  const [anchor, anchorDistance, site] = scene.anchors[subcell];
  const route = [...point];
  for (let at = subcell; at !== null; at = scene.anchors[at][3]) {
    route.push(...foot(scene.anchors[at][0], route.slice(-2)));
  }
  const [x, y] = foot(anchor, point);
  return { site, distance: anchorDistance + Math.hypot(point[0] - x, point[1] - y) * scene.step, route };
}

/** Where a path from `point` meets an anchor: a point, a wall with two ends, or a footprint with none. */
function foot([start, end], point) {
  if (!end) return start ?? point;
  const [x, y] = [end[0] - start[0], end[1] - start[1]];
  const ahead = ((point[0] - start[0]) * x + (point[1] - start[1]) * y) / (x * x + y * y || 1);
  const share = Math.min(Math.max(ahead, 0), 1);
  return [start[0] + share * x, start[1] + share * y];
}
