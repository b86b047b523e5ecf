// Tracks over one time axis, which zoom together. A page has the whole run, and may have a
// close-up, whose stretch is shaded in the other and follows a click there.

const FEWEST_STEPS = 10;
/** Lines over time are dense, so they are thinner than those of a figure. */
const LINE_SCALE = 0.625;
const TIME_AXIS_HEIGHT = 42;
const Y_AXIS_WIDTH = 76;

/** Plots share the pointer, but not a drag, which would then zoom once for each of them. */
const SHARED_EVENTS = ["mousemove", "mouseleave"];

class Timeline {
  /** `clock` has the run's first and last step, and the length of a step in the axis' unit. */
  constructor(parent, view, tracks, clock) {
    Object.assign(this, { parent, clock, opening: view.range, range: view.range, onChange: () => {} });
    this.rightMargin = Math.max(28, 4 + widest([formatNumber(clock.end * clock.step)]) / 2);
    this.addControls();
    const grid = append(parent, "div", "grid");
    this.panels = view.panels.map((panel) => this.addPanel(grid, tracks[panel.track], panel));
    this.show(...view.range);
  }

  addControls() {
    const controls = append(this.parent, "div", "controls");
    append(controls, "button", "", "Zoom in").onclick = () => this.zoom(0.5);
    append(controls, "button", "", "Zoom out").onclick = () => this.zoom(2);
    append(controls, "button", "", "Reset").onclick = () => this.show(...this.opening);
    this.slider = append(controls, "input");
    Object.assign(this.slider, { type: "range", ariaLabel: "Position in the run", min: this.clock.start });
    this.slider.oninput = () => this.show(this.slider.valueAsNumber, this.slider.valueAsNumber + this.width());
    this.shown = append(controls, "output");
  }

  addPanel(grid, track, { width, height, hasAxis }) {
    const figure = append(grid, "figure", width);
    const places = addHeading(figure, track.title, track.keys);
    const panel = { track, hasAxis, ...places, frame: track.frame(...this.range, figure.clientWidth) };
    addSaving(
      figure,
      track.title,
      () => track.table(...this.range),
      () => !hasAxis && this.sharedAxis(),
    );
    const y = { ...axisOptions(track.y, true), label: track.y.label ?? " ", size: Y_AXIS_WIDTH - 18 };
    panel.plot = createPlot(figure, {
      height: () => height + (hasAxis ? TIME_AXIS_HEIGHT : 0),
      padding: [6, this.rightMargin, hasAxis ? 0 : 6, 0],
      axes: [this.timeAxis(hasAxis), y],
      series: track.series.map(({ colour }) => ({ stroke: colour, points: { size: 4, fill: colour } })),
      data: panel.frame.data,
      cursor: { sync: { key: this.parent.id, filters: { pub: (type) => SHARED_EVENTS.includes(type) } } },
      ranges: () => ({ x: this.range, y: panel.frame.y }),
      draw: (plot) => panel.frame.draw(plot),
      onSelect: ({ x }) => this.show(...x),
      onReset: () => this.show(...this.opening),
      readout: (step, y, index) => [`step ${formatNumber(Math.round(step))}`, ...panel.frame.readout(step, index, y)],
    });
    panel.plot.over.addEventListener("wheel", (event) => this.pinch(event, panel.plot), { passive: false });
    return panel;
  }

  /** Positions are steps, but ticks fall on round values of the clock's own unit. */
  timeAxis(hasAxis) {
    const { label, step } = this.clock;
    const plain = axisOptions({ label, whole: step === 1 }, false);
    const axis = {
      ...plain,
      space: (_plot, _index, _low, high) => 50 + widest([formatNumber(high * step)]),
      incrs: (plot, index, low, high) => plain.incrs(plot, index, low * step, high * step).map((v) => v / step),
      values: (_plot, ticks) => ticks.map((tick) => formatNumber(tick * step, 12)),
    };
    const gridOnly = { label: undefined, size: 0, values: () => [], ticks: { show: false }, border: { show: false } };
    return hasAxis ? axis : { ...axis, ...gridOnly };
  }

  /** A copy of the time axis that the upper panels share, for a picture of one of them. */
  sharedAxis() {
    const source = this.panels.find((panel) => panel.hasAxis).plot.ctx.canvas;
    const strip = new OffscreenCanvas(source.width, TIME_AXIS_HEIGHT * devicePixelRatio);
    strip.getContext("2d").drawImage(source, 0, strip.height - source.height);
    return strip;
  }

  width() {
    return this.range[1] - this.range[0];
  }

  /** Shows a stretch of the run, moved or cut to lie inside it. */
  show(from, to) {
    const { start, end } = this.clock;
    const width = Math.min(Math.max(Math.round(to - from), FEWEST_STEPS), end - start);
    const first = Math.min(Math.max(Math.round(from), start), end - width);
    this.range = [first, first + width];
    Object.assign(this.slider, { max: end - width, value: first, disabled: width === end - start });
    this.shown.value = `steps ${formatNumber(first)} to ${formatNumber(first + width)}`;
    for (const panel of this.panels) {
      const { plot, track } = panel;
      panel.frame = track.frame(...this.range, plot.width - Y_AXIS_WIDTH);
      panel.remark.textContent = [track.remark, ...panel.frame.remarks].filter(Boolean).join("; ");
      if (panel.frame.key) {
        showColourKey(panel.colourKey, panel.frame.key);
      }
      track.series.forEach(({ size }, s) => {
        const shown = { width: size * LINE_SCALE, alpha: 1 };
        Object.assign(plot.series[s + 1], panel.frame.hidesLines ? { width: 0, alpha: 0 } : shown);
      });
      plot.setData(panel.frame.data ?? plot.data);
    }
    this.onChange();
  }

  zoom(factor, around = this.range[0] + this.width() / 2) {
    this.show(...this.range.map((edge) => around + (edge - around) * factor));
  }

  /** Browsers report a pinch on a touchpad as the wheel with Ctrl. */
  pinch(event, plot) {
    if (event.ctrlKey) {
      event.preventDefault();
      this.zoom(event.deltaY > 0 ? 1.25 : 0.8, plot.posToVal(plot.cursor.left, "x"));
    }
  }

  /** Shades the close-up's stretch in this timeline, and lets a click here move it. */
  steer(closeUp) {
    const shades = this.panels.map(({ plot }) => append(plot.over, "div", "window"));
    const percent = (step) => Math.min(Math.max((100 * (step - this.range[0])) / this.width(), 0), 100);
    this.onChange = closeUp.onChange = () => {
      const [left, right] = closeUp.range.map(percent);
      for (const shade of shades) {
        shade.hidden = left === right || right - left === 100;
        Object.assign(shade.style, { left: `${left}%`, width: `${right - left}%` });
      }
    };
    this.onChange();
    let before = closeUp.range;
    for (const { plot } of this.panels) {
      plot.over.addEventListener("click", (event) => {
        if (event.detail > 1) {
          closeUp.show(...before); // A double click is for zooming out, so its first click is undone.
          return;
        }
        before = closeUp.range;
        const middle = plot.posToVal(plot.cursor.left, "x");
        closeUp.show(middle - closeUp.width() / 2, middle + closeUp.width() / 2);
      });
    }
  }
}
