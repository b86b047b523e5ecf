package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Plots;
import dev.ganglion.report.internal.page.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The weights at the end of a run: as matrices, and as pictures where neurons have a shape. */
final class WeightsSection {
  private static final int MOST_GROUPS = 8;

  /** A matrix shows at most so many weights, of its first neurons, and pictures twice as many. */
  private static final int MOST_CELLS = 40_000;

  /** What all matrices share, so that the page stays small. */
  private static final int ALL_CELLS = 160_000;

  private static final int MOST_PICTURES = 144;

  private final Simulation simulation;
  private final Synapses group;
  private final Population receiver;
  private final Population sender;
  private final int cells;

  private WeightsSection(Simulation simulation, Synapses group, int cells) {
    this.cells = cells;
    this.simulation = simulation;
    this.group = group;
    receiver = simulation.circuit().population(group.to().population());
    sender = simulation.circuit().population(group.from().population());
  }

  /** Shows the plastic groups, and then those fixed ones whose weights differ. */
  static void add(Page page, Simulation simulation) {
    String models = simulation.circuit().predictors().map(Circuit.Predictors::synapses).orElse("");
    List<Synapses> groups =
        simulation.circuit().synapses().stream()
            .filter(group -> !group.name().equals(models))
            .sorted(Comparator.comparing(group -> group.plasticity().isEmpty()))
            .filter(group -> isTelling(group, simulation.weightProbe(group.name())))
            .limit(MOST_GROUPS)
            .toList();
    if (!groups.isEmpty()) {
      int cells = Math.min(MOST_CELLS, ALL_CELLS / groups.size());
      Stream<Figure> figures =
          groups.stream().flatMap(g -> new WeightsSection(simulation, g, cells).figures());
      page.section("The weights at the end").figures(figures.toList(), 340);
    }
  }

  private static boolean isTelling(Synapses group, Probe weights) {
    return group.plasticity().isPresent()
        ? weights.size() > 1
        : weights.size() > 4
            && IntStream.range(1, weights.size()).anyMatch(k -> weights.get(k) != weights.get(0));
  }

  private Stream<Figure> figures() {
    String title = "%s: %s → %s".formatted(group.name(), sender.name(), receiver.name());
    if (group.connectivity() == Connectivity.Pattern.ONE_TO_ONE) {
      return Stream.of(dots(title, receiver, Simulation.Synapse::receiver));
    }
    Figure pictures =
        pictures(sender, receiver, "Receptive fields of ")
            .or(() -> pictures(receiver, sender, "Projective fields of "))
            .orElse(null);
    return Stream.concat(Stream.ofNullable(pictures), Stream.of(plain(title)));
  }

  private Figure plain(String title) {
    if (receiver.size() == 1 || sender.size() == 1) {
      return receiver.size() == 1
          ? dots(title, sender, Simulation.Synapse::sender)
          : dots(title, receiver, Simulation.Synapse::receiver);
    }
    int rows = Math.min(receiver.size(), Math.max((int) Math.sqrt(cells), cells / sender.size()));
    int columns = Math.min(sender.size(), Math.max(1, cells / rows));
    Figure figure =
        Figure.heatMap(
            title,
            receiver.name() + " (receives)",
            sender.name() + " (sends)",
            matrix(rows, columns, false));
    boolean isWhole = rows == receiver.size() && columns == sender.size();
    return figure.caption(
        (isWhole ? "" : "The first %s receivers and %s senders. ".formatted(rows, columns))
            + (group.connectivity() == Connectivity.Pattern.ALL ? "" : "Grey: no synapse."));
  }

  private Figure dots(String title, Population many, ToIntFunction<Simulation.Synapse> neuron) {
    int size = simulation.weightProbe(group.name()).size();
    List<Simulation.Synapse> shown =
        Points.spread(size, 2 * Plots.MOST_DOTS)
            .mapToObj(k -> simulation.synapse(group.name(), k))
            .toList();
    return new Figure(title, Axis.whole("neuron of " + many.name()), Axis.linear("weight"))
        .add(
            Mark.dots(Palette.BLUE),
            Points.of(shown, neuron::applyAsInt, Simulation.Synapse::weight))
        .caption(Formats.part(shown.size(), size, "synapse"));
  }

  /** A picture for each neuron on one side, if the other side has a shape. */
  private Optional<Figure> pictures(Population pixels, Population owners, String heading) {
    List<Integer> shape = simulation.circuit().model().details(pixels).shape();
    if (shape.isEmpty() || pixels.size() > 2 * cells) {
      return Optional.empty();
    }
    int count = Math.min(Math.min(owners.size(), MOST_PICTURES), 2 * cells / pixels.size());
    List<double[]> fields = matrix(count, pixels.size(), !pixels.equals(sender));
    String caption =
        "A picture for each neuron, in reading order: its weights in " + group.name() + ". ";
    return Optional.of(
        Figure.pictures(heading + owners.name(), shape.get(1), fields)
            .caption(caption + Formats.part(count, owners.size(), "neuron")));
  }

  /** The top left corner of the weights or their transpose, with NaN where there is no synapse. */
  private List<double[]> matrix(int rows, int columns, boolean transposed) {
    double[][] matrix = new double[rows][columns];
    Arrays.stream(matrix).forEach(row -> Arrays.fill(row, Double.NaN));
    for (int k = simulation.weightProbe(group.name()).size() - 1; k >= 0; k--) {
      Simulation.Synapse synapse = simulation.synapse(group.name(), k);
      int row = transposed ? synapse.sender() : synapse.receiver();
      int column = transposed ? synapse.receiver() : synapse.sender();
      if (row < rows && column < columns) {
        matrix[row][column] = synapse.weight();
      }
    }
    return List.of(matrix);
  }
}
