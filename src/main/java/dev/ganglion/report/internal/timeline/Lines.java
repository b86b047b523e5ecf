package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A track of a few numbers, each of which is drawn as a line. */
public final class Lines implements Track {
  private final ObjectNode heading;
  private final IntToDoubleFunction values;
  private final Envelope[] envelopes;
  private final double[][] tails;
  private int tailLength = TAIL;
  private long steps;
  private boolean needsChange;
  private boolean hasValues;

  /**
   * Prepares to record {@code values}, which gives the position on the axis for each mark.
   *
   * @param budget how many numbers all lines together may keep
   */
  public Lines(String title, Axis axis, List<Mark> marks, int budget, IntToDoubleFunction values) {
    this.values = values;
    heading = heading(title, axis, marks);
    int capacity = Integer.highestOneBit(Math.max(TAIL, budget / marks.size()));
    envelopes = new Envelope[marks.size()];
    Arrays.setAll(envelopes, line -> new Envelope(capacity));
    tails = new double[marks.size()][TAIL];
  }

  /** A track of values that are already known, the first at {@code start}, one list a line. */
  static ObjectNode known(
      String title, Axis axis, List<Mark> marks, long start, long stride, List<double[]> lines) {
    ObjectNode json = heading(title, axis, marks);
    json.withArray("layers").add(layer(start, stride, false, lines));
    return json;
  }

  public Lines remark(String text) {
    heading.put("remark", text);
    return this;
  }

  /** Puts these marks in the key, in place of the lines' own. */
  Lines keys(List<Mark> marks) {
    heading.putArray("keys").addAll(marks.stream().map(Mark::json).toList());
    return this;
  }

  /** Adds a horizontal line. */
  public Lines level(Mark mark, double position) {
    heading.set("level", mark.json().put("value", position));
    return this;
  }

  @Override
  public void record() {
    int slot = (int) (steps++ % TAIL);
    for (int line = 0; line < envelopes.length; line++) {
      double value = values.applyAsDouble(line);
      if (!Double.isFinite(value)) {
        remark("missing and infinite values are drawn at 0");
        value = 0;
      } else {
        hasValues = true;
      }
      envelopes[line].add(value);
      tails[line][slot] = value;
    }
  }

  /** Leaves the plot out if all lines have one and the same value throughout. */
  Lines unlessConstant() {
    needsChange = true;
    return this;
  }

  @Override
  public boolean isTelling() {
    DoubleStream all =
        Arrays.stream(envelopes).flatMapToDouble(line -> Arrays.stream(line.entries()));
    return needsChange ? all.anyMatch(value -> value != tails[0][0]) : hasValues;
  }

  @Override
  public void shrink() {
    Arrays.stream(envelopes).forEach(Envelope::shrink);
    tailLength /= 2;
  }

  @Override
  public ObjectNode json(long firstStep) {
    ObjectNode json = heading.deepCopy();
    ArrayNode layers = json.putArray("layers");
    long stride = envelopes[0].stride();
    List<double[]> whole = Arrays.stream(envelopes).map(Envelope::entries).toList();
    layers.add(layer(firstStep, stride, stride > 1, whole));
    if (stride > 1 && tailLength > 0) {
      List<double[]> last = Arrays.stream(tails).map(this::inOrder).toList();
      layers.add(layer(firstStep + steps - tailLength, 1, false, last));
    }
    return json;
  }

  private double[] inOrder(double[] tail) {
    return IntStream.range(-tailLength, 0)
        .mapToDouble(k -> tail[(int) ((steps + k) % TAIL)])
        .toArray();
  }

  private static ObjectNode heading(String title, Axis axis, List<Mark> marks) {
    ObjectNode json =
        JsonValues.object().put("kind", "lines").put("title", Formats.shorten(title, 80));
    json.set("y", axis.json());
    marks.forEach(mark -> json.withArray("series").add(mark.json()));
    return json;
  }

  private static ObjectNode layer(long start, long stride, boolean paired, List<double[]> lines) {
    ObjectNode json =
        JsonValues.object().put("start", start).put("stride", stride).put("paired", paired);
    lines.forEach(line -> json.withArray("series").add(Envelope.encode(line)));
    return json;
  }
}
