// A figure of lines, areas and points. Dragging zooms in, and a double click zooms out.

function fullRange(axis, values) {
  if (axis.categories) {
    return [-0.5, axis.categories.length - 0.5];
  }
  const [low, high] = padded(...extremes(values.filter((value) => value !== null)));
  return [axis.low ?? low, axis.high ?? high];
}

/** Widens one of the ranges so that a unit is as long on both axes. */
function withEqualUnits({ x, y }, width, height) {
  const unit = Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height);
  const around = ([low, high], pixels) => [-1, 1].map((side) => (low + high + side * unit * pixels) / 2);
  return { x: around(x, width), y: around(y, height) };
}

function showFigure(parent, figure) {
  const full = {
    x: fullRange(
      figure.x,
      figure.marks.flatMap((mark) => mark.x),
    ),
    y: fullRange(
      figure.y,
      figure.marks.flatMap((mark) => mark.y),
    ),
  };
  const axes = [axisOptions(figure.x, false), axisOptions(figure.y, true)];
  const [axisWidth, axisHeight] = [18 + 44 + 24, 18 + 24 + 8];
  axes[1].space = 34;
  if (figure.equalUnits) {
    axes[1].size = 44;
  }
  let ranges = full;
  const zoom = (wanted) => {
    ranges = wanted;
    plot.setData(plot.data);
  };
  addHeading(parent, figure.title, figure.marks);
  const plot = createPlot(parent, {
    height: () => figure.height,
    axes,
    cursor: { x: false, drag: { x: true, y: true, setScale: false } },
    ranges: () =>
      figure.equalUnits ? withEqualUnits(ranges, parent.clientWidth - axisWidth, figure.height - axisHeight) : ranges,
    draw: (self) => {
      const pixel = (x, y) =>
        x === null || y === null ? null : [self.valToPos(x, "x", true), self.valToPos(y, "y", true)];
      for (const mark of figure.marks) {
        drawMark(
          self.ctx,
          mark,
          mark.x.map((x, k) => pixel(x, mark.y[k])),
        );
      }
    },
    onSelect: zoom,
    onReset: () => zoom(full),
  });
  if (figure.caption) {
    append(parent, "figcaption", "", figure.caption);
  }
}
