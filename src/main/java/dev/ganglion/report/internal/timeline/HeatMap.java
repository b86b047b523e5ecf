package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Cells;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Points;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;

/** A track of many numbers as rows of colour: their means in bins, and the last steps whole. */
final class HeatMap implements Track {
  static final int HEIGHT = 150;

  private static final int MOST_ROWS = 128;
  private static final int MOST_BINS = 1024;
  static final int LAST_STEPS = 256;

  private final ObjectNode heading = JsonValues.object().put("kind", "cells");
  private final IntToDoubleFunction values;
  private final int[] shown;
  private final double[] totals;
  private final Snapshots bins;
  private final double[][] tail;
  private int tailLength = LAST_STEPS;
  private long steps;

  /** Prepares to record an even spread of so many neurons or channels, as the noun calls them. */
  HeatMap(String title, String noun, int size, IntToDoubleFunction values) {
    this.values = values;
    shown = Points.spread(size, MOST_ROWS).toArray();
    totals = new double[shown.length];
    tail = new double[LAST_STEPS][shown.length];
    bins = new Snapshots(MOST_BINS, totals::clone);
    bins.record();
    heading.put("title", Formats.shorten(title, 80)).put("size", size);
    heading.put("remark", Formats.part(shown.length, size, noun)).set("y", Axis.whole(noun).json());
    Arrays.stream(shown).forEach(heading.putArray("shown")::add);
  }

  @Override
  public void record() {
    double[] now = tail[(int) (steps++ % LAST_STEPS)];
    for (int k = 0; k < shown.length; k++) {
      now[k] = values.applyAsDouble(shown[k]);
      totals[k] += Double.isFinite(now[k]) ? now[k] : 0;
    }
    bins.record();
  }

  @Override
  public void shrink() {
    bins.shrink();
    tailLength = Math.min(tailLength, bins.all().size());
  }

  @Override
  public ObjectNode json(long firstStep) {
    ObjectNode json = heading.deepCopy();
    ArrayNode layers = json.putArray("layers");
    layers.add(Cells.json(bins.slopes()).put("start", firstStep).put("stride", bins.stride()));
    if (bins.stride() > 1) {
      long from = Math.max(0, steps - tailLength);
      List<double[]> last =
          LongStream.range(from, steps).mapToObj(k -> tail[(int) (k % LAST_STEPS)]).toList();
      layers.add(Cells.json(last).put("start", firstStep + from).put("stride", 1));
    }
    return json;
  }
}
