// What all plots share: axes, keys, marks, and uPlot set up to leave zooming to its caller.

const INK = "#1f2328";
const FONT = "13px Helvetica, Arial, 'Liberation Sans', sans-serif";

/** Adds an element to a parent. Its text is never read as markup. */
function append(parent, tag, className = "", text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.className = className;
  child.textContent = text;
  return child;
}

function formatNumber(value, digits = 4) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e10)) {
    return Number(value.toPrecision(Math.min(digits, 4)))
      .toExponential()
      .replace("+", "");
  }
  const wholeDigits = Math.ceil(Math.log10(size + 1));
  return (value + 0).toLocaleString("en-US", { maximumSignificantDigits: Math.max(digits, wholeDigits) });
}

function extremes(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

/** The range of some values with a margin, or a range around them if they are all the same. */
function padded(low, high) {
  if (!(low <= high)) {
    return [0, 1];
  }
  const isFlat = high - low <= 1e-9 * Math.abs(high);
  const margin = isFlat ? 0.1 * Math.abs(high) || 1 : 0.06 * (high - low);
  return [low - margin, high + margin];
}

/** Ticks for an axis that holds logarithms: 1-2-5 over a short range, and else powers of ten. */
function logTicks(low, high, most) {
  const digits = high - low < 0.7 ? [1, 1.5, 2, 3, 4, 5, 7] : high - low < most / 3 ? [1, 2, 5] : [1];
  const stride = Math.max(1, Math.ceil((high - low) / most));
  const ticks = [];
  for (let power = stride * Math.floor(low / stride); power <= high; power += stride) {
    ticks.push(...digits.map((digit) => power + Math.log10(digit)));
  }
  const inside = ticks.filter((tick) => low <= tick && tick <= high);
  return inside.length > 1 ? inside : [0.9 * low + 0.1 * high, 0.1 * low + 0.9 * high];
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = FONT;

function widest(labels) {
  return Math.max(0, ...(labels ?? []).map((label) => ruler.measureText(label ?? "").width));
}

/** A uPlot axis from { label, log, whole, categories }. Category k stands at k. */
function axisOptions({ label, log, whole, categories }, isVertical) {
  const axis = {
    label: label || undefined,
    labelFont: FONT,
    labelSize: 18,
    font: FONT,
    stroke: INK,
    gap: 3,
    size: isVertical ? (_plot, labels) => widest(labels) + 12 : 24,
    space: isVertical ? 20 : 66,
    grid: { stroke: "#eaeef2", width: 1 },
    ticks: { stroke: "#8c959f", width: 1, size: 4 },
    border: { show: true, stroke: "#8c959f", width: 1 },
    values: (_plot, ticks) => ticks.map((tick) => formatNumber(log ? 10 ** tick : tick, log ? 3 : 12)),
  };
  if (categories) {
    axis.splits = (plot, _index, low, high) => {
      const stride = isVertical ? 1 : Math.ceil(((widest(categories) + 8) * (high - low)) / (plot.width - 90));
      return [...categories.keys()].filter((k) => low <= k && k <= high && k % stride === 0);
    };
    axis.values = (_plot, ticks) => ticks.map((k) => categories[k]);
    axis.grid.show = false;
  } else if (log) {
    axis.splits = (_plot, _index, low, high) => logTicks(low, high, isVertical ? 5 : 6);
  } else {
    // uPlot's own steps include 2.5, and fractions where only whole numbers make sense.
    axis.incrs = (_plot, _index, low, high) => {
      const power = Math.floor(Math.log10(high - low || 1));
      const steps = [-2, -1, 0, 1].flatMap((k) => [1, 2, 5].map((digit) => Number(`${digit}e${power + k}`)));
      return whole ? steps.map((step) => Math.max(1, step)) : steps;
    };
    axis.splits = (_plot, _index, low, high, step) => {
      const first = Math.ceil(low / step);
      const count = step > 0 ? Math.floor(high / step) - first + 1 : 0;
      return Array.from({ length: count }, (_, k) => (first + k) * step);
    };
  }
  return axis;
}

/**
 * Creates a plot that follows its parent's width. `ranges()` gives the present { x, y }, and
 * `onSelect` gets the ranges that the user dragged over. `readout(x, y, index)` gives the lines to show at the pointer.
 */
function createPlot(parent, { height, axes, series = [], ranges, draw, readout, onSelect, onReset, ...more }) {
  const host = append(parent, "div");
  const size = () => ({ width: host.clientWidth, height: height(host.clientWidth) });
  const select = (plot) => {
    const { left, top, width, height } = plot.select;
    plot.setSelect({ width: 0, height: 0 }, false);
    if (width > 4 && height > 4) {
      onSelect({
        x: [plot.posToVal(left, "x"), plot.posToVal(left + width, "x")],
        y: extremes([plot.posToVal(top + height, "y"), plot.posToVal(top, "y")]),
      });
    }
  };
  const label = Object.assign(document.createElement("div"), { className: "readout", hidden: true });
  const read = (plot) => {
    const { left, top, idx } = plot.cursor;
    const isPointed = left >= 0 && plot.over.matches(":hover");
    label.textContent = isPointed ? readout(plot.posToVal(left, "x"), plot.posToVal(top, "y"), idx).join("\n") : "";
    label.hidden = !label.textContent;
    const fitsRight = left + label.offsetWidth + 12 < plot.over.clientWidth;
    label.style.left = `${fitsRight ? left + 12 : left - 12 - label.offsetWidth}px`;
  };
  const clipped = (plot) => {
    const { left, top, width, height } = plot.bbox;
    plot.ctx.save();
    plot.ctx.beginPath();
    plot.ctx.rect(left, top, width, height);
    plot.ctx.clip();
    draw(plot);
    plot.ctx.restore();
  };
  const options = {
    ...size(),
    padding: more.padding ?? [8, 24, 0, 0],
    legend: { show: false },
    scales: {
      x: { time: false, range: () => ranges().x },
      y: { range: () => ranges().y, dir: more.downwards ? -1 : 1 },
    },
    axes,
    series: [{}, ...(series.length ? series : [{}])],
    cursor: {
      y: false,
      points: { show: false },
      bind: { dblclick: () => onReset },
      drag: { x: true, y: false, setScale: false },
      ...more.cursor,
    },
    hooks: { setSelect: [select], draw: [clipped], setCursor: [read] },
  };
  const plot = new uPlot(
    options,
    more.data ?? [
      [0, 1],
      [null, null],
    ],
    host,
  );
  plot.over.append(label);
  new ResizeObserver(() => plot.width !== host.clientWidth && plot.setSize(size())).observe(host);
  return plot;
}

const SYMBOLS = {
  dot: (path, x, y, r) => path.arc(x, y, r, 0, 2 * Math.PI),
  ring: (path, x, y, r) => path.arc(x, y, r, 0, 2 * Math.PI),
  cross: (path, x, y, r) => {
    for (const side of [-r, r]) {
      path.moveTo(x - r, y - side);
      path.lineTo(x + r, y + side);
    }
  },
};

/** Draws a mark through points in canvas pixels. A null point breaks a line or an area. */
function drawMark(context, { shape, colour, size = 1.5, opacity = 1 }, points) {
  const thickness = size * devicePixelRatio;
  const finish = (path) => (shape === "dot" || shape === "area" ? context.fill(path) : context.stroke(path));
  context.strokeStyle = context.fillStyle = colour;
  context.globalAlpha = opacity;
  context.lineWidth = shape in SYMBOLS ? 2 * devicePixelRatio : thickness;
  context.lineJoin = "round";
  context.setLineDash(shape === "dashed" ? [6 * devicePixelRatio, 4 * devicePixelRatio] : []);
  if (shape in SYMBOLS) {
    for (const [x, y] of points.filter(Boolean)) {
      const path = new Path2D();
      SYMBOLS[shape](path, x, y, thickness);
      finish(path);
    }
  } else {
    const path = new Path2D();
    points.forEach((point, k) => point && (points[k - 1] ? path.lineTo(...point) : path.moveTo(...point)));
    finish(path);
  }
  context.globalAlpha = 1;
  context.setLineDash([]);
}

/** Adds a plot's title with a key to its named marks, and returns places for a remark and a key to colours. */
function addHeading(parent, title, marks) {
  const heading = append(parent, "div", "heading");
  const remark = append(append(heading, "h3", "", `${title} `), "span");
  for (const mark of marks.filter((each) => each.name)) {
    const key = append(heading, "span", "key");
    const canvas = append(key, "canvas");
    const [width, height] = [20 * devicePixelRatio, 12 * devicePixelRatio];
    Object.assign(canvas, { width, height });
    const outline = [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ];
    const line = [
      [0, height / 2],
      [width, height / 2],
    ];
    const points = mark.shape in SYMBOLS ? [[width / 2, height / 2]] : mark.shape === "area" ? outline : line;
    const size = Math.min(Math.max(mark.size ?? 0, mark.shape in SYMBOLS ? 4 : 2.5), 4.5);
    drawMark(canvas.getContext("2d"), { ...mark, size }, points);
    key.append(mark.name);
  }
  return { remark, colourKey: append(heading, "span", "key") };
}
