// The kinds of track in a timeline: lines, a heat map, ribbons of states, and a spike raster. Each gives
//   keys                  the marks to name beside its title,
//   frame(from, to, px)   what it shows of those steps: { y, data, remarks, key, draw, readout },
//   table(from, to)       all that it holds of those steps, as rows under a header.
// The classes Envelope, HeatMap, Ribbon and Raster write what is decoded here.

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) {
    bytes[k] = text.charCodeAt(k);
  }
  return bytes;
}

/** Every block of values has its own bounds, and 16 bits a value between them. */
function decodeValues({ block, bounds, levels }) {
  const words = new DataView(bytesOf(levels).buffer);
  return Float64Array.from({ length: words.byteLength / 2 }, (_, k) => {
    const share = words.getUint16(2 * k) / 0xffff;
    const first = 2 * Math.floor(k / block);
    return (1 - share) * bounds[first] + share * bounds[first + 1];
  });
}

/** A track is stored for the whole run, and its last steps perhaps again without thinning. */
function finestLayer(layers, from) {
  return layers.findLast((layer) => layer.start <= from) ?? layers[0];
}

function entriesBetween({ start, stride }, count, from, to) {
  return [Math.max(0, Math.floor((from - start) / stride)), Math.min(count, Math.ceil((to - start) / stride) + 1)];
}

/** A header, and a row for each entry of a layer in those steps, which starts with the entry's first step. */
function tableOf(layer, count, from, to, names, valuesOf) {
  const [first, end] = entriesBetween(layer, count, from, to - layer.stride);
  const row = (k) => [layer.start + k * layer.stride, ...valuesOf(k)];
  return [["t", ...names], ...Array.from({ length: end - first }, (_, k) => row(first + k))];
}

/** The values to plot: each entry, or the minimum and maximum of as many as fall on a pixel. */
function linePoints(layer, from, to, pixels) {
  const count = layer.series[0].length;
  const [first, end] = entriesBetween(layer, count, from - 2 * layer.stride, to + 2 * layer.stride);
  const group = end - first > 2 * pixels || layer.paired ? 2 * Math.ceil((end - first) / pixels / 2) || 2 : 1;
  const data = [[], ...layer.series.map(() => [])];
  for (let k = first - (first % group); k < end; k += group) {
    const step = layer.start + k * layer.stride;
    data[0].push(step, ...(group > 1 ? [step + (group * layer.stride) / 2] : []));
    layer.series.forEach((values, s) => {
      let [low, high] = [Infinity, -Infinity];
      for (let j = k; j < Math.min(count, k + group); j++) {
        low = Math.min(low, values[j]);
        high = Math.max(high, values[j]);
      }
      data[s + 1].push(low, ...(group > 1 ? [high] : []));
    });
  }
  return { data, stepsAPoint: group > 1 ? group * layer.stride : 1 };
}

/** Whether thinned lines are bands so broad that they would hide each other. */
function areBroad(lines) {
  const [low, high] = extremes(lines.flat());
  const breadth = (line) => line.reduce((sum, value, k) => sum + (k % 2 ? value : -value), 0) / (line.length / 2);
  return lines.filter((line) => breadth(line) > (high - low) / 5).length > 1;
}

/** Draws a pale band between a line's minima and maxima, with those as its edges. */
function drawBand(plot, mark, steps, line) {
  const [lower, upper] = [0, 1].map((side) =>
    Array.from({ length: line.length / 2 }, (_, k) => [
      plot.valToPos(steps[2 * k + 1], "x", true),
      plot.valToPos(line[2 * k + side], "y", true),
    ]),
  );
  drawMark(plot.ctx, { ...mark, shape: "area", opacity: 0.14 }, [...lower, ...[...upper].reverse()]);
  drawMark(plot.ctx, { ...mark, size: 1.25, opacity: 0.9 }, [...lower, null, ...upper]);
}

/** Keeps tick labels short, by counting from an offset or in a unit where the values need it. */
function rescaling(low, high) {
  const round = (value) => Number(`1e${Math.floor(Math.log10(value))}`);
  const span = high - low;
  const offset = Math.abs(low) > 1e4 * span ? Math.round(low / (10 * round(span))) * 10 * round(span) : 0;
  const size = Math.max(Math.abs(low - offset), Math.abs(high - offset));
  const unit = size >= 1e6 || size < 1e-3 ? Math.max(round(size), 1e-300) : 1;
  const notes = [
    unit !== 1 && `in units of ${unit.toExponential().replace("+", "")}`,
    offset && `counted from ${Number(offset.toPrecision(12))}`,
  ];
  return {
    position: (value) => (value - offset) / unit,
    note: notes.some(Boolean) ? `axis ${notes.filter(Boolean).join(" ")}` : "",
  };
}

function linesTrack(track) {
  const layers = track.layers.map((layer) => ({ ...layer, series: layer.series.map(decodeValues) }));
  const format = (value) => (track.y.log ? formatNumber(10 ** value, 2) : formatNumber(value));
  const frame = (from, to, pixels) => {
    const layer = finestLayer(layers, from);
    const fine = linePoints(layer, from, to, pixels);
    // A line through extremes that lie apart on the screen would look like an oscillation.
    const areApart = fine.stepsAPoint * pixels > 2 * (to - from);
    const asBands = fine.stepsAPoint > 1 && (areApart || areBroad(fine.data.slice(1)));
    const { data, stepsAPoint } = asBands ? linePoints(layer, from, to, pixels / 4) : fine;
    const [steps, ...lines] = data;
    const fitted = padded(...extremes(lines.flat().concat(track.level?.value ?? [])));
    const range = extremes([...fitted, track.y.low ?? fitted[0], track.y.high ?? fitted[1]]);
    const { position, note } = track.y.log ? { position: (value) => value } : rescaling(...range);
    const positions = lines.map((line) => line.map(position));
    return {
      data: [steps, ...positions],
      y: range.map(position),
      remarks: [note, stepsAPoint > 1 && `range of every ${formatNumber(stepsAPoint)} steps`],
      hidesLines: asBands,
      draw: (plot) => {
        if (asBands) {
          positions.forEach((line, s) => drawBand(plot, track.series[s], steps, line));
        }
        if (track.level) {
          const y = plot.valToPos(position(track.level.value), "y", true);
          drawMark(plot.ctx, track.level, [
            [0, y],
            [plot.ctx.canvas.width, y],
          ]);
        }
      },
      readout: (_step, index) => {
        const shown = stepsAPoint > 1 ? [index - (index % 2), index - (index % 2) + 1] : [index];
        return lines.map((line, s) => `${track.series[s].name}: ${shown.map((k) => format(line[k])).join(" to ")}`);
      },
    };
  };
  const table = (from, to) => {
    const layer = finestLayer(layers, from);
    const sides = layer.paired ? [" min", " max"] : [""];
    const value = (position) => rounded(track.y.log ? 10 ** position : position);
    const names = track.series.flatMap(({ name }) => sides.map((side) => name + side));
    const stretches = { start: layer.start, stride: layer.stride * sides.length };
    return tableOf(stretches, layer.series[0].length / sides.length, from, to, names, (k) =>
      layer.series.flatMap((values) => sides.map((_, side) => value(values[k * sides.length + side]))),
    );
  };
  const named = track.keys ?? track.series;
  return { ...track, keys: [...(named.length > 1 ? named : []), ...(track.level ? [track.level] : [])], frame, table };
}

function cellsTrack(track) {
  const rows = track.shown.length;
  const layers = track.layers.map(decodeCells).map((layer) => ({
    ...layer,
    image: cellImage(layer.rows, rows, (x, y) => layer.colour(layer.at(x, rows - 1 - y))),
  }));
  const frame = (from) => {
    const { start, stride, image, key, at } = finestLayer(layers, from);
    const end = start + image.width * stride;
    return {
      y: [-0.5, track.size - 0.5],
      remarks: [stride > 1 && `mean of every ${formatNumber(stride)} steps`],
      key,
      draw: (plot) => drawCells(plot, image, [start - 0.5, track.size - 0.5], [end - 0.5, -0.5]),
      readout: (step, _index, y) => {
        const row = Math.min(rows - 1, Math.max(0, Math.floor(((y + 0.5) * rows) / track.size)));
        const value = at(Math.floor((step + 0.5 - start) / stride), row);
        return value === undefined ? [] : [`${track.y.label} ${track.shown[row]}: ${formatNumber(value)}`];
      },
    };
  };
  const table = (from, to) => {
    const layer = finestLayer(layers, from);
    const names = track.shown.map((index) => `${track.y.label} ${index}`);
    return tableOf(layer, layer.rows, from, to, names, (k) => names.map((_, row) => rounded(layer.at(k, row))));
  };
  return { ...track, keys: [], series: [], frame, table };
}

/** With fewer pixels than this for the average segment, ribbons show shares instead. */
const NARROWEST_SEGMENT = 4;
const SHARE_PIXELS = 12;

function segmentsOf(layer, from, to) {
  const [first, end] = entriesBetween(layer, layer.states.length, from, to);
  const segments = [];
  for (let k = first; k < end; k++) {
    if (k === first || layer.states[k] !== layer.states[k - 1]) {
      segments.push({ state: layer.states[k], from: layer.start + k * layer.stride, bottom: 0, top: 1 });
    }
    segments.at(-1).to = layer.start + (k + 1) * layer.stride;
  }
  return segments;
}

/** Columns in which each state has the height of its share of the time. */
function sharesOf(layer, from, to, pixels, ranks) {
  const [first, end] = entriesBetween(layer, layer.states.length, from, to);
  const group = Math.ceil(((end - first) * SHARE_PIXELS) / pixels);
  const pieces = [];
  for (let k = first; k < end; k += group) {
    const states = layer.states.subarray(k, Math.min(end, k + group));
    const counts = new Map();
    states.forEach((state) => counts.set(state, (counts.get(state) ?? 0) + 1));
    const span = { from: layer.start + k * layer.stride, to: layer.start + (k + states.length) * layer.stride };
    let top = 0;
    for (const [state, count] of [...counts].sort(([a], [b]) => ranks[a].rank - ranks[b].rank)) {
      const bottom = top;
      top += count / states.length;
      pieces.push({ ...span, state, bottom, top });
    }
  }
  return pieces;
}

function statesTrack(track) {
  const rows = track.rows.map((row) => ({
    ...row,
    layers: row.layers.map((layer) => ({ ...layer, states: bytesOf(layer.states) })),
  }));
  const frame = (from, to, pixels) => {
    const layers = rows.map((row) => finestLayer(row.layers, from));
    const segments = layers.map((layer) => segmentsOf(layer, from, to));
    // Flicker in the inferred states is a result to be seen, so the true ones decide, if known.
    const isDense = segments.at(-1).length * NARROWEST_SEGMENT > pixels;
    const draw = (plot) =>
      rows.forEach((row, r) => {
        const x = (step) => Math.round(plot.valToPos(step, "x", true));
        const y = (share) => Math.round(plot.valToPos(r - 0.42 + 0.84 * share, "y", true));
        for (const piece of isDense ? sharesOf(layers[r], from, to, pixels, row.states) : segments[r]) {
          plot.ctx.fillStyle = row.states[piece.state].colour;
          plot.ctx.fillRect(x(piece.from), y(piece.top), x(piece.to) - x(piece.from), y(piece.bottom) - y(piece.top));
        }
      });
    const thinned = layers[0].stride > 1 ? `the prevailing one of every ${formatNumber(layers[0].stride)} steps` : "";
    return {
      y: [-0.5, rows.length - 0.5],
      remarks: [isDense ? "share of the time; zoom in to see each switch" : thinned],
      draw,
      readout: (step) =>
        rows
          .map((row, r) => {
            const state = layers[r].states[Math.floor((step - layers[r].start) / layers[r].stride)];
            return `${row.name}: ${row.states[state]?.name ?? ""}`;
          })
          .reverse(),
    };
  };
  const names = rows.map((row) => row.name);
  const table = (from, to) => {
    const layers = rows.map((row) => finestLayer(row.layers, from));
    const statesAt = (k) => rows.map((row, r) => row.states[layers[r].states[k]].name);
    return tableOf(layers[0], layers[0].states.length, from, to, names, statesAt);
  };
  return { ...track, y: { categories: names }, series: [], frame, table };
}

function rasterTrack(track) {
  const words = new DataView(bytesOf(track.spikes).buffer);
  const count = words.byteLength / 4;
  const rows = track.keys.flatMap((key) => key.neurons.map((neuron) => ({ ...key, neuron })));
  const spikesBetween = (from, to) =>
    Array.from({ length: count }, (_, k) => ({
      row: words.getUint32(4 * k) % track.rowLimit,
      step: track.start + Math.floor(words.getUint32(4 * k) / track.rowLimit) * track.stride,
    })).filter(({ step }) => from < step + track.stride && step < to);
  const draw = (plot) => {
    const height = Math.min(Math.max(3 * devicePixelRatio, (0.8 * plot.bbox.height) / rows.length), 24);
    const { min: from, max: to } = plot.scales.x;
    const thinnest = (count * (to - from) < 5000 * track.steps ? 2 : 1) * devicePixelRatio;
    const width = track.stride > 1 ? Math.max(thinnest, (track.stride * plot.bbox.width) / (to - from)) : thinnest;
    for (const { row, step } of spikesBetween(from, to)) {
      const [x, y] = [plot.valToPos(step, "x", true), plot.valToPos(row, "y", true)];
      plot.ctx.fillStyle = rows[row].colour;
      plot.ctx.fillRect(Math.round(x), y - height / 2, width, height);
    }
  };
  const remarks = [track.stride > 1 && `a mark for any spikes in ${formatNumber(track.stride)} steps`];
  const table = (from, to) => [
    ["t", "population", "neuron"],
    ...spikesBetween(from, to).map(({ row, step }) => [step, rows[row].name, rows[row].neuron]),
  ];
  return { ...track, series: [], frame: () => ({ y: [-1, rows.length], remarks, draw, readout: () => [] }), table };
}

function decodeTrack(track) {
  return { lines: linesTrack, cells: cellsTrack, states: statesTrack, raster: rasterTrack }[track.kind](track);
}
