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
  private final Snapshots spikes = new Snapshots(MOST_BINS, this::spikesOfANeuron);

  FiringRates(Simulation simulation, List<Population> populations) {
    this.simulation = simulation;
    this.populations = populations;
    spikes.record();
  }

  private double[] spikesOfANeuron() {
    Map<String, Long> counts = simulation.spikeCounts();
    return populations.stream()
        .mapToDouble(p -> (double) counts.getOrDefault(p.name(), 0L) / p.size())
        .toArray();
  }

  @Override
  public void record() {
    spikes.record();
  }

  /** A bin with one spike in it gives a rate that no neuron has. */
  private boolean isMostlyEmpty() {
    List<double[]> totals = spikes.all();
    double all =
        IntStream.range(0, populations.size())
            .mapToDouble(
                k ->
                    populations.get(k).size()
                        * (totals.get(totals.size() - 1)[k] - totals.get(0)[k]))
            .sum();
    return totals.size() > Snapshots.FEWEST + 1 && all < 4.0 * totals.size();
  }

  @Override
  public ObjectNode json(long firstStep) {
    while (isMostlyEmpty()) {
      spikes.shrink();
    }
    Double dt = simulation.circuit().parameters().get("dt");
    double unit = dt == null ? 1 : 1000 / dt; // As in the summary, dt is taken as milliseconds.
    List<Mark> marks = new ArrayList<>();
    List<double[]> lines = new ArrayList<>();
    for (Population population : populations) {
      int k = marks.size();
      marks.add(Mark.line(Palette.of(k)).named(population.name()));
      lines.add(spikes.slopes().stream().mapToDouble(rates -> unit * rates[k]).toArray());
    }
    Axis axis = Axis.linear(dt == null ? "spikes a step" : "rate (Hz)").between(0, 0);
    long stride = spikes.stride();
    return Lines.known("Firing rate", axis, marks, firstStep + stride / 2, stride, lines)
        .put("remark", "mean over neurons, in bins of " + Formats.count(stride, "step"));
  }
}
