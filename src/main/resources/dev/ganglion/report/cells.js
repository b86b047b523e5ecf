// Heat maps: tables of numbers as coloured cells. The class Cells writes what is decoded here.

const COLD = [5, 80, 160];
const HOT = [180, 30, 20];
const EMPTY = [222, 220, 212];

/** Adds at(row, column), a colour for each value, and a key to the colours. */
function decodeCells(cells) {
  const words = new DataView(bytesOf(cells.values).buffer);
  const values = Float32Array.from({ length: words.byteLength / 4 }, (_, k) => words.getFloat32(4 * k));
  const finite = values.filter(Number.isFinite);
  const [least, most] = finite.length ? extremes(finite) : [0, 0];
  // White is 0, unless the values lie so far from it that they would all look the same.
  const white = least * most > 0 && most - least < Math.abs(most + least) / 3 ? (least + most) / 2 : 0;
  const reach = Math.max(most - white, white - least) || 1;
  const colour = (value) => {
    const share = Math.min(1, Math.abs(value - white) / reach);
    return Number.isNaN(value) ? EMPTY : (value < white ? COLD : HOT).map((full) => 255 + share * (full - 255));
  };
  const key = { low: Math.min(least, white), high: Math.max(most, white), colour };
  return { ...cells, colour, key, at: (row, column) => values[row * cells.columns + column] };
}

/** A canvas with a pixel for each cell. `colourAt` may give nothing, for a pixel to stay clear. */
function cellImage(width, height, colourAt) {
  const image = new ImageData(Math.max(1, width), Math.max(1, height));
  for (let k = 0; k < width * height; k++) {
    const colour = colourAt(k % width, Math.floor(k / width));
    if (colour) {
      image.data.set([...colour, 255], 4 * k);
    }
  }
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

/** Stretches an image between two corners, which are given in the plot's units. */
function drawCells(plot, image, [left, top], [right, bottom]) {
  const [x, y] = [plot.valToPos(left, "x", true), plot.valToPos(top, "y", true)];
  plot.ctx.imageSmoothingEnabled = false;
  plot.ctx.drawImage(image, x, y, plot.valToPos(right, "x", true) - x, plot.valToPos(bottom, "y", true) - y);
}

/** Fills an element of a heading with a bar of colours between its lowest and highest value. */
function showColourKey(place, { low, high, colour }) {
  place.replaceChildren(formatNumber(low, 3));
  const bar = Object.assign(append(place, "canvas", "colours"), { width: 64, height: 1 });
  const image = cellImage(64, 1, (x) => colour(low + ((high - low) * x) / 63));
  bar.getContext("2d").drawImage(image, 0, 0);
  place.append(formatNumber(high, 3));
}

/**
 * Lays a figure's cells out in a box of this shape: as they are, or each row as a picture, with a gap between
 * pictures. `cellAt(x, y)` gives the [row, column] at a place, if there is one.
 */
function arrangeCells({ rows, columns }, across, aspect) {
  if (!across) {
    return { width: columns, height: rows, cellAt: (x, y) => [y, x] };
  }
  const [wide, high] = [across + 1, columns / across + 1];
  const lines = Math.min(rows, Math.max(1, Math.round(Math.sqrt((rows * wide) / high / aspect))));
  const inLine = Math.ceil(rows / lines);
  const cellAt = (x, y) => {
    const row = Math.floor(y / high) * inLine + Math.floor(x / wide);
    const isGap = x % wide === 0 || y % high === 0;
    return row >= rows || isGap ? undefined : [row, ((y % high) - 1) * across + (x % wide) - 1];
  };
  return { width: inLine * wide + 1, height: Math.ceil(rows / inLine) * high + 1, cellAt };
}
