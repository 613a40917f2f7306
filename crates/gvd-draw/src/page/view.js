/** Which part of the scene is on the screen: pixel = point * scale + (x, y). */
class View {
  /** Shows all of a scene of `size` in `width` by `height` pixels. */
  constructor(size, width, height) {
    const fit = (pixels, extent) => Math.max(pixels - 32, 1) / Math.max(extent, 1);
    this.width = width;
    this.height = height;
    this.scale = this.fullScale = Math.min(fit(width, size[0]), fit(height, size[1]));
    this.x = (width - size[0] * this.scale) / 2;
    this.y = (height - size[1] * this.scale) / 2;
  }

  get centre() {
    return [this.width / 2, this.height / 2];
  }

  /** The scene's box on the screen and a little beyond, for dots and thick lines. */
  get box() {
    return [...this.toScene([-8, -8]), ...this.toScene([this.width + 8, this.height + 8])];
  }

  toScene([x, y]) {
    return [(x - this.x) / this.scale, (y - this.y) / this.scale];
  }

  toScreen([x, y]) {
    return [x * this.scale + this.x, y * this.scale + this.y];
  }

  /** Zooms by `factor`, and moves what was at the pixel `from` to the pixel `to`. */
  move(from, to, factor) {
    const [x, y] = this.toScene(from);
    // Deeper than this, the canvas's single precision would show.
    const deepest = this.fullScale * 2e4;
    this.scale = Math.min(Math.max(this.scale * factor, this.fullScale / 2), deepest);
    this.x = to[0] - x * this.scale;
    this.y = to[1] - y * this.scale;
  }

  /** Keeps the centre and the zoom of an older view, as when the window changes size. */
  follow(old) {
    const factor = old.scale / old.fullScale;
    this.move(this.toScreen(old.toScene(old.centre)), this.centre, factor);
  }
}
