package dev.ganglion.report;

import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Stage;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.internal.Convergence;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The iterations of one settle block in one step, and the figures that show them. */
final class SettlingSection {
  private static final int MOST_KEPT = 400;
  private static final int MOST_POPULATIONS = 6;
  private static final int MOST_NEURONS = 6;

  /** A population of the block, with the values that a closed form gives it, if any. */
  private static final class Member {
    final Population population;
    final Probe probe;
    final int shown;
    double @Nullable [] expected;

    Member(Simulation simulation, String name) {
      population = simulation.circuit().population(name);
      probe = simulation.probe(name);
      shown = Math.min(probe.size(), MOST_NEURONS);
    }

    String colour(int neuron) {
      return shown == 1 ? Palette.INK : Palette.of(neuron);
    }
  }

  /** The outputs of the members' first neurons after one iteration. */
  private record Iteration(int number, Map<Member, double[]> outputs) {
    double of(Member member, int neuron) {
      return Objects.requireNonNull(outputs.get(member))[neuron];
    }
  }

  private final Stage.Settle block;
  private final List<Member> members;
  private final List<Iteration> kept = new ArrayList<>();
  private int stride = 1;

  SettlingSection(Simulation simulation, Stage.Settle block) {
    this.block = block;
    members =
        block.populations().stream()
            .limit(MOST_POPULATIONS)
            .map(name -> new Member(simulation, name))
            .toList();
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
    Map<Member, double[]> outputs = new HashMap<>();
    members.forEach(m -> outputs.put(m, Arrays.copyOf(m.probe.toArray(), m.shown)));
    kept.add(new Iteration(number, outputs));
  }

  /** Takes the values that a closed form gives for this step. Spikes never settle at one. */
  void expect(Map<String, double[]> values) {
    for (Member member : members) {
      double[] expected = values.get(member.population.name());
      boolean fits = expected != null && expected.length == member.probe.size();
      member.expected = fits && !member.population.isSpiking() ? expected : null;
    }
  }

  private Iteration last() {
    return kept.get(kept.size() - 1);
  }

  void addTo(Page page, long step) {
    if (kept.isEmpty()) {
      return;
    }
    page.section("The inner loop at step " + Formats.whole(step));
    page.paragraph(
        "The settle block of %s took %s. Iteration 0 is where it started."
            .formatted(
                String.join(", ", block.populations()),
                Formats.count(last().number(), "iteration")));
    List<Figure> figures = new ArrayList<>();
    members.forEach(m -> figures.add(m.population.isSpiking() ? spikes(m) : approach(m)));
    if (members.stream().anyMatch(member -> member.expected != null)) {
      figures.add(distances());
    }
    page.figures(figures, 280);
  }

  /** Adds the eigenvalues of each block that iterates, and what they mean. */
  static void addConvergence(Page page, List<Convergence> blocks, String when) {
    List<Figure> figures =
        blocks.stream()
            .filter(each -> each.block().iterations() > 1)
            .limit(MOST_POPULATIONS)
            .map(SettlingSection::eigenvalues)
            .toList();
    if (!figures.isEmpty()) {
      page.section("Whether the inner loop settles, " + when)
          .paragraph(
              "Each iteration multiplies a pattern of error by its eigenvalue, so errors shrink if all lie inside the circle.")
          .figures(figures, 320);
    }
  }

  private static Figure eigenvalues(Convergence block) {
    return Figure.unitCircle("Eigenvalues of " + String.join(", ", block.block().populations()))
        .add(
            Mark.crosses(block.diverges() ? Palette.RED : Palette.BLUE),
            Points.of(block.eigenvalues(), Complex::getReal, Complex::getImaginary))
        .caption(block.reason() + ".");
  }

  private Figure approach(Member member) {
    String name = member.population.name();
    Figure figure = new Figure(name, Axis.whole("iteration"), Axis.linear(name));
    double[] expected = member.expected;
    for (int k = 0; k < member.shown; k++) {
      int neuron = k;
      if (expected != null) {
        Points level = new Points().segment(0, expected[k], last().number(), expected[k]);
        figure.add(Mark.dashed(member.colour(k)), level);
      }
      Mark line = Mark.line(member.colour(k)).named(member.shown == 1 ? "" : member.probe.name(k));
      draw(figure, line, Points.of(kept, Iteration::number, each -> each.of(member, neuron)));
    }
    if (member.shown < member.probe.size()) {
      String all = Formats.count(member.probe.size(), "neuron");
      figure.caption("The first " + member.shown + " of " + all + ".");
    }
    return expected == null ? figure : figure.key(Mark.dashed(Palette.INK).named("closed form"));
  }

  private Figure spikes(Member member) {
    List<String> rows = IntStream.range(0, member.shown).mapToObj(String::valueOf).toList();
    Axis iterations = Axis.whole("iteration").between(0, last().number() + 1.0);
    String title = "Spikes of " + member.population.name();
    Figure figure = new Figure(title, iterations, Axis.categories("neuron", rows));
    for (int k = 0; k < member.shown; k++) {
      Points ticks = new Points();
      for (Iteration each : kept) {
        if (each.number() > 0 && each.of(member, k) != 0) {
          ticks.segment(each.number(), k - 0.3, each.number(), k + 0.3);
        }
      }
      figure.add(Mark.line(member.colour(k)), ticks);
    }
    return stride == 1 ? figure : figure.caption("Only one iteration in " + stride + " is shown.");
  }

  private Figure distances() {
    Figure figure =
        new Figure("Distance from the closed form", Axis.whole("iteration"), Axis.log("distance"));
    int colour = 2;
    for (Member member : members) {
      double[] expected = member.expected;
      if (expected != null) {
        Points path = Points.of(kept, Iteration::number, each -> distance(each, member, expected));
        draw(figure, Mark.line(Palette.of(colour++)).named(member.population.name()), path);
      }
    }
    return figure;
  }

  /** At least the rounding error, so that an exact hit has a place on a logarithmic axis. */
  private static double distance(Iteration iteration, Member member, double[] expected) {
    return IntStream.range(0, member.shown)
        .mapToDouble(k -> Math.abs(iteration.of(member, k) - expected[k]))
        .reduce(Math.ulp(0.5), Math::max);
  }

  private void draw(Figure figure, Mark line, Points path) {
    figure.add(line, path);
    if (kept.size() <= 40) {
      figure.add(Mark.dots(line.colour()), path);
    }
  }
}
