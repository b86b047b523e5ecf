package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.circuit.Population;
import dev.ganglion.engine.Simulation;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Palette;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The mean firing rate of whole populations, in bins that grow with the run. */
final class FiringRates implements Track {
  private static final int MOST_BINS = 400;

  private final Simulation simulation;
  private final List<Population> populations;

  /** The spike counts at the edges of the bins. */
  private final List<Map<String, Long>> counts = new ArrayList<>();

  private long steps;
  private long stride = 1;

  FiringRates(Simulation simulation, List<Population> populations) {
    this.simulation = simulation;
    this.populations = populations;
    counts.add(simulation.spikeCounts());
  }

  @Override
  public void record() {
    if (++steps % stride != 0) {
      return;
    }
    counts.add(simulation.spikeCounts());
    if (counts.size() > MOST_BINS) {
      IntStream.rangeClosed(1, MOST_BINS / 2).forEach(counts::remove); // Every second edge.
      stride *= 2;
    }
  }

  @Override
  public ObjectNode json(long firstStep) {
    Double dt = simulation.circuit().parameters().get("dt");
    double unit = dt == null ? 1 : 1000 / dt; // As in the summary, dt is taken as milliseconds.
    List<Mark> marks = new ArrayList<>();
    List<double[]> lines = new ArrayList<>();
    for (Population population : populations) {
      marks.add(Mark.line(Palette.of(marks.size())).named(population.name()));
      double factor = unit / (double) stride / population.size();
      lines.add(
          IntStream.range(1, counts.size())
              .mapToDouble(k -> factor * (count(k, population) - count(k - 1, population)))
              .toArray());
    }
    Axis axis = Axis.linear(dt == null ? "spikes a step" : "rate (Hz)").between(0, 0);
    return Lines.known("Firing rate", axis, marks, firstStep + stride / 2, stride, lines)
        .put("remark", "mean over neurons, in bins of " + Formats.count(stride, "step"));
  }

  private double count(int edge, Population population) {
    return counts.get(edge).getOrDefault(population.name(), 0L);
  }
}
