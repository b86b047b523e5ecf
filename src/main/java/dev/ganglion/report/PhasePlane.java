package dev.ganglion.report;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Points;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** The path of two variables that drive each other, one against the other. */
final class PhasePlane {
  private static final int MOST_PLANES = 3;
  private static final int MOST_POINTS = 4000;

  /** A point is kept once the path has moved by this share of its extent so far. */
  private static final double STEP = 0.004;

  /** A variable on one axis, with the range that it has covered. */
  private record Variable(String name, DoubleSupplier value, DoubleSummaryStatistics range) {
    static Variable of(Probe probe, int neuron) {
      return new Variable(
          probe.name(neuron), () -> probe.get(neuron), new DoubleSummaryStatistics());
    }

    static Variable meanOf(Probe probe, String name) {
      DoubleSupplier mean =
          () -> IntStream.range(0, probe.size()).mapToDouble(probe::get).sum() / probe.size();
      return probe.size() == 1
          ? of(probe, 0)
          : new Variable("mean of " + name, mean, new DoubleSummaryStatistics());
    }

    boolean isFar(double now, double before) {
      range.accept(now);
      return Math.abs(now - before) > STEP * (range.getMax() - range.getMin());
    }
  }

  private final Variable x;
  private final Variable y;
  private final Deque<Points.Point> path = new ArrayDeque<>();
  private Points.Point end = new Points.Point(Double.NaN, Double.NaN);
  private boolean isWhole = true;

  private PhasePlane(Variable x, Variable y) {
    this.x = x;
    this.y = y;
  }

  /**
   * Finds the pairs worth a plane: two variables of a neuron that read each other, two rate
   * populations with a memory that feed each other, and two neurons of a recurrent one. What
   * settles within a step has no path of its own.
   */
  static List<PhasePlane> of(Simulation simulation) {
    Circuit circuit = simulation.circuit();
    List<PhasePlane> planes = new ArrayList<>();
    List<Population> earlier = new ArrayList<>();
    for (Population each : circuit.populations()) {
      String name = each.name();
      if (circuit.settleBlocks().stream().anyMatch(block -> block.populations().contains(name))) {
        continue;
      }
      List<String> pair = coupledVariables(each);
      if (!pair.isEmpty()) {
        List<Variable> two =
            pair.stream().map(v -> Variable.of(simulation.probe(name + "." + v), 0)).toList();
        planes.add(new PhasePlane(two.get(0), two.get(1)));
      } else if (!each.isSpiking()
          && (!each.equations().isEmpty() || each.updates().stream().anyMatch(u -> reads(u, u)))) {
        Probe probe = simulation.probe(name);
        for (Population other : earlier) {
          if (feeds(circuit, each, other) && feeds(circuit, other, each)) {
            Variable first = Variable.meanOf(simulation.probe(other.name()), other.name());
            planes.add(new PhasePlane(first, Variable.meanOf(probe, name)));
          }
        }
        if (each.size() > 1 && feeds(circuit, each, each)) {
          planes.add(
              new PhasePlane(
                  Variable.of(probe, 0), Variable.of(probe, Math.max(1, each.size() / 4))));
        }
        earlier.add(each);
      }
    }
    return planes.stream().limit(MOST_PLANES).toList();
  }

  private static List<String> coupledVariables(Population population) {
    List<Assignment> laws =
        population.equations().isEmpty() ? population.updates() : population.equations();
    for (int a = 0; a < laws.size(); a++) {
      for (Assignment other : laws.subList(a + 1, laws.size())) {
        if (reads(laws.get(a), other) && reads(other, laws.get(a))) {
          return List.of(laws.get(a).variable(), other.variable());
        }
      }
    }
    return List.of();
  }

  private static boolean reads(Assignment reader, Assignment read) {
    return reader.formula().names().contains(read.variable());
  }

  private static boolean feeds(Circuit circuit, Population from, Population to) {
    return circuit.synapses().stream()
        .anyMatch(
            group ->
                group.from().population().equals(from.name())
                    && group.to().population().equals(to.name()));
  }

  void record() {
    end = new Points.Point(x.value().getAsDouble(), y.value().getAsDouble());
    Points.Point last = path.isEmpty() ? end : path.getLast();
    boolean movedAcross = x.isFar(end.x(), last.x());
    if (y.isFar(end.y(), last.y()) || movedAcross || path.isEmpty()) {
      path.addLast(end);
    }
    if (path.size() > MOST_POINTS) {
      path.removeFirst();
      isWhole = false;
    }
  }

  Figure figure() {
    Points points =
        Points.of(List.copyOf(path), Points.Point::x, Points.Point::y).add(end.x(), end.y());
    Figure figure =
        new Figure(y.name() + " against " + x.name(), Axis.linear(x.name()), Axis.linear(y.name()));
    figure.add(Mark.line(Palette.BLUE).sized(1.25).faded(0.8), points);
    if (isWhole) {
      figure.add(
          Mark.rings(Palette.INK).sized(5).named("first step"),
          new Points().add(path.getFirst().x(), path.getFirst().y()));
    }
    figure.add(
        Mark.dots(Palette.RED).sized(5).named("last step"), new Points().add(end.x(), end.y()));
    return figure.caption(isWhole ? "" : "The last part of the run.");
  }
}
