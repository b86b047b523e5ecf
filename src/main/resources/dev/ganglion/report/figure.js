// A figure of lines, areas, points or coloured cells. Dragging zooms in, and a double click zooms out.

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

/** The points of every mark, one a row, in the axes' own values. */
function tableOfMarks({ x, y, marks }) {
  const value = (axis, position) => axis.categories?.[position] ?? (axis.log ? rounded(10 ** position, 6) : position);
  const rows = marks.flatMap((mark, m) =>
    [...mark.x.keys()]
      .filter((k) => mark.x[k] !== null && mark.y[k] !== null)
      .map((k) => [mark.name || `series ${m}`, value(x, mark.x[k]), value(y, mark.y[k])]),
  );
  return [["series", x.label, y.label], ...rows];
}

/** What a figure of marks shows: its ranges, how it is drawn, and its data. */
function marksContent(figure) {
  const range = (side) =>
    fullRange(
      figure[side],
      figure.marks.flatMap((mark) => mark[side]),
    );
  const draw = (plot) => {
    const pixel = (x, y) =>
      x === null || y === null ? null : [plot.valToPos(x, "x", true), plot.valToPos(y, "y", true)];
    for (const mark of figure.marks) {
      drawMark(
        plot.ctx,
        mark,
        mark.x.map((x, k) => pixel(x, mark.y[k])),
      );
    }
  };
  return { full: { x: range("x"), y: range("y") }, draw, table: () => tableOfMarks(figure) };
}

/** The same for a heat map, which also has a key and tells the value under the pointer. */
function cellsContent(figure, aspect) {
  const cells = decodeCells(figure.cells);
  const { width, height, cellAt } = arrangeCells(cells, figure.pictureWidth, aspect);
  const image = cellImage(width, height, (x, y) => (cellAt(x, y) ? cells.colour(cells.at(...cellAt(x, y))) : EMPTY));
  const columns = [...Array(cells.columns).keys()];
  return {
    full: { x: [-0.5, width - 0.5], y: [-0.5, height - 0.5] },
    key: cells.key,
    draw: (plot) => drawCells(plot, image, [-0.5, -0.5], [width - 0.5, height - 0.5]),
    table: () => Array.from({ length: cells.rows }, (_, row) => columns.map((k) => rounded(cells.at(row, k)))),
    readout: (x, y) => {
      const cell = x >= 0 && x < width && y >= 0 && y < height && cellAt(x, y);
      const value = cell ? cells.at(...cell) : 0;
      return cell ? [`[${cell.join("][")}]: ${Number.isNaN(value) ? "none" : formatNumber(value)}`] : [];
    },
  };
}

function showFigure(parent, figure) {
  const content = figure.cells ? cellsContent(figure, parent.clientWidth / figure.height) : marksContent(figure);
  const axes = [axisOptions(figure.x, false), axisOptions(figure.y, true)];
  const [axisWidth, axisHeight] = figure.pictureWidth ? [24, 8] : [18 + 44 + 24, 18 + 24 + 8];
  axes[1].space = 34;
  if (figure.equalUnits) {
    axes[1].size = 44;
  }
  for (const axis of axes) {
    axis.show = !figure.pictureWidth;
  }
  let ranges = content.full;
  const zoom = (wanted) => {
    ranges = wanted;
    plot.setData(plot.data);
  };
  const { colourKey } = addHeading(parent, figure.title, figure.marks);
  if (content.key) {
    showColourKey(colourKey, content.key);
  }
  addSaving(parent, figure.title, content.table);
  const plot = createPlot(parent, {
    height: () => figure.height,
    axes,
    downwards: Boolean(figure.cells),
    cursor: { x: false, drag: { x: true, y: true, setScale: false } },
    ranges: () =>
      figure.equalUnits ? withEqualUnits(ranges, parent.clientWidth - axisWidth, figure.height - axisHeight) : ranges,
    draw: content.draw,
    readout: (x, y) => content.readout?.(Math.round(x), Math.round(y)) ?? [],
    onSelect: zoom,
    onReset: () => zoom(content.full),
  });
  if (figure.caption) {
    append(parent, "figcaption", "", figure.caption);
  }
}
