package dev.ganglion.report;

import dev.ganglion.circuit.Stage;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The iterations of one settle block in one step, and the figures that show them. */
final class InnerLoop {
  private static final int MOST_KEPT = 400;
  private static final int MOST_POPULATIONS = 6;
  private static final int MOST_NEURONS = 6;

  /** The outputs after one iteration, by population and neuron. */
  private record Iteration(int number, List<double[]> outputs) {}

  private final Stage.Settle block;
  private final List<String> names;
  private final List<Probe> probes;
  private final List<Boolean> spiking;
  private final List<Iteration> kept = new ArrayList<>();
  private final Map<String, double[]> fixedPoint = new HashMap<>();
  private int stride = 1;

  InnerLoop(Simulation simulation, Stage.Settle block) {
    this.block = block;
    names = block.populations().stream().limit(MOST_POPULATIONS).toList();
    probes = names.stream().map(simulation::probe).toList();
    spiking =
        names.stream().map(name -> simulation.circuit().population(name).isSpiking()).toList();
  }

  /** Keeps the latest iteration, and of the earlier ones an ever sparser choice. */
  void record(Stage.Settle running, int number) {
    if (!running.equals(block)) {
      return;
    }
    if (!kept.isEmpty() && last().number() % stride != 0) {
      kept.remove(kept.size() - 1);
    }
    if (kept.size() == MOST_KEPT) {
      stride *= 2;
      kept.removeIf(iteration -> iteration.number() % stride != 0);
    }
    List<double[]> outputs =
        probes.stream()
            .map(
                p ->
                    IntStream.range(0, Math.min(p.size(), MOST_NEURONS))
                        .mapToDouble(p::get)
                        .toArray())
            .toList();
    kept.add(new Iteration(number, outputs));
  }

  /** Takes the values that a closed form gives for this step. Spikes never settle at one. */
  void expect(Map<String, double[]> values) {
    for (int k = 0; k < names.size(); k++) {
      double[] expected = values.get(names.get(k));
      if (expected != null && expected.length == probes.get(k).size() && !spiking.get(k)) {
        fixedPoint.put(names.get(k), expected);
      }
    }
  }

  private Iteration last() {
    return kept.get(kept.size() - 1);
  }

  void addTo(Page page, long step) {
    if (kept.isEmpty()) {
      return;
    }
    page.section("The inner loop at step " + Text.whole(step));
    page.paragraph(
        "The settle block of %s took %s. Iteration 0 is where it started."
            .formatted(
                String.join(", ", block.populations()), Text.count(last().number(), "iteration")));
    List<Figure> figures = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      figures.add(spiking.get(k) ? spikes(k) : approach(k));
    }
    if (!fixedPoint.isEmpty()) {
      figures.add(distances());
    }
    if (figures.size() % 3 != 0) {
      figures.forEach(figure -> figure.size(Width.HALF, 260));
    }
    page.figures(figures);
  }

  private Figure approach(int population) {
    String name = names.get(population);
    Figure figure = new Figure(name, Axis.whole("iteration"), Axis.linear(name));
    double[] expected = fixedPoint.get(name);
    int neurons = last().outputs().get(population).length;
    for (int k = 0; k < neurons; k++) {
      int neuron = k;
      String colour = neurons == 1 ? Palette.INK : Palette.of(k);
      if (expected != null) {
        figure.add(
            Mark.dashed(colour),
            new Points().segment(0, expected[k], last().number(), expected[k]));
      }
      Points path =
          Points.of(kept, Iteration::number, each -> each.outputs().get(population)[neuron]);
      draw(
          figure,
          Mark.line(colour).named(neurons == 1 ? "" : probes.get(population).name(k)),
          path);
    }
    if (neurons < probes.get(population).size()) {
      figure.caption(
          "The first "
              + neurons
              + " of "
              + Text.count(probes.get(population).size(), "neuron")
              + ".");
    }
    return expected == null ? figure : figure.key(Mark.dashed(Palette.INK).named("closed form"));
  }

  private Figure spikes(int population) {
    int neurons = last().outputs().get(population).length;
    List<String> rows = IntStream.range(0, neurons).mapToObj(String::valueOf).toList();
    Axis iterations = Axis.whole("iteration").between(0, last().number() + 1.0);
    Figure figure =
        new Figure(
            "Spikes of " + names.get(population), iterations, Axis.categories("neuron", rows));
    for (int k = 0; k < neurons; k++) {
      Points ticks = new Points();
      for (Iteration each : kept) {
        if (each.number() > 0 && each.outputs().get(population)[k] != 0) {
          ticks.segment(each.number(), k - 0.3, each.number(), k + 0.3);
        }
      }
      figure.add(Mark.line(neurons == 1 ? Palette.INK : Palette.of(k)), ticks);
    }
    return stride == 1 ? figure : figure.caption("Only one iteration in " + stride + " is shown.");
  }

  private Figure distances() {
    Figure figure =
        new Figure("Distance from the closed form", Axis.whole("iteration"), Axis.log("distance"));
    int drawn = 0;
    for (int k = 0; k < names.size(); k++) {
      int population = k;
      double[] expected = fixedPoint.get(names.get(k));
      if (expected != null) {
        Points path =
            Points.of(
                kept,
                Iteration::number,
                each -> distance(each.outputs().get(population), expected));
        draw(figure, Mark.line(Palette.of(2 + drawn++)).named(names.get(k)), path);
      }
    }
    return figure;
  }

  /** At least the rounding error, so that an exact hit has a place on a logarithmic axis. */
  private static double distance(double[] outputs, double[] expected) {
    return IntStream.range(0, outputs.length)
        .mapToDouble(k -> Math.abs(outputs[k] - expected[k]))
        .reduce(Math.ulp(0.5), Math::max);
  }

  private void draw(Figure figure, Mark line, Points path) {
    figure.add(line, path);
    if (kept.size() <= 40) {
      figure.add(Mark.dots(line.colour()), path);
    }
  }
}
