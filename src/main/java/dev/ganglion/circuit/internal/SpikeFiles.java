package dev.ganglion.circuit.internal;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Population.Spike;
import dev.ganglion.circuit.internal.Node.Place;
import dev.ganglion.signal.internal.Bytes;
import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.table.Dialect;
import dev.ganglion.signal.internal.table.TextLines;
import dev.ganglion.signal.internal.table.TextLines.Line;
import java.io.ByteArrayInputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** Spike trains that a circuit lists, or reads from a CSV file of steps and neurons. */
final class SpikeFiles {
  static final List<String> KEYS = List.of("spikes", "file");

  private static final List<String> COLUMNS = List.of("t", "neuron");

  /** NumPy writes a header as a comment. Only this order differs from the default. */
  private static final String HEADER_MARK = "(?i)^\\h*#\\h*(?=neuron\\W+t\\h*$)";

  private SpikeFiles() {}

  /** Replaces each population's file by its spikes, so that a loaded circuit is self-contained. */
  static Node inline(Node root, Path circuitFile, List<Path> filesRead) {
    Node result = root;
    for (Map.Entry<String, Node> entry : root.members("populations").entrySet()) {
      Node population = entry.getValue();
      if (population.has("file") && !population.has("spikes")) {
        Node name = population.get("file");
        Node spikes;
        try {
          Path file = circuitFile.resolveSibling(name.text());
          spikes = new Node(name.place(), new Node.Items(read(file)));
          filesRead.add(file);
        } catch (InputException | InvalidPathException e) {
          throw name.error(String.valueOf(e.getMessage()));
        }
        Node changed = population.without("file").with("spikes", spikes);
        result =
            result.with("populations", result.get("populations").with(entry.getKey(), changed));
      }
    }
    return result;
  }

  static Population.SpikeTrain train(Node population, int size, Scope scope) {
    if (population.has("file") || !population.has("spikes")) {
      throw population.error("a spike train needs either \"file\" or \"spikes\"");
    }
    TreeSet<Spike> spikes =
        new TreeSet<>(Comparator.comparingLong(Spike::step).thenComparingInt(Spike::neuron));
    for (Node pair : population.items("spikes")) {
      if (pair.items().size() != 2) {
        throw pair.error("a spike is written [step, neuron]");
      }
      int step = scope.count(pair.items().get(0), 0, Integer.MAX_VALUE, "steps");
      int neuron = scope.count(pair.items().get(1), 0, Limits.NEURONS, "neurons");
      if (neuron >= size) {
        throw pair.error("there is no neuron " + neuron + " in a population of " + size);
      }
      if (!spikes.add(new Spike(step, neuron))) {
        throw pair.error("neuron " + neuron + " spikes twice at step " + step);
      }
    }
    return new Population.SpikeTrain(List.copyOf(spikes));
  }

  private static List<Node> read(Path file) {
    var stream = new ByteArrayInputStream(JsonCodec.bytes(file));
    TextLines text = new TextLines(new Bytes(stream, file.toString(), file, () -> {}), null);
    List<Line> lines = new ArrayList<>();
    for (Line line = text.nextRow(); line != null; line = text.nextRow()) {
      String content = line.text().replaceFirst(HEADER_MARK, "");
      if (!Cells.isComment(content) && content.chars().anyMatch(c -> " \t,;\"".indexOf(c) < 0)) {
        lines.add(new Line(line.number(), content));
      }
    }
    ReadOptions options = new ReadOptions();
    options.columns = COLUMNS;
    char separator = Cells.NONE; // Titles come first, so the last line of several cells decides.
    for (int end = lines.size(); end > 0 && separator == Cells.NONE; end--) {
      separator = Dialect.separator(lines.subList(end - 1, end), options);
    }
    return pairs(lines, file.toString(), separator);
  }

  private static List<Node> pairs(List<Line> lines, String file, char separator) {
    List<Node> pairs = new ArrayList<>();
    List<String> header = List.of();
    String population = null;
    boolean spaced = separator == Cells.SPACES;
    for (Line line : lines) {
      Place place = new Place(file, (int) line.number(), "");
      List<String> all = Cells.split(line.text().toLowerCase(Locale.ROOT), separator);
      List<String> filled = all.stream().filter(cell -> !cell.isEmpty()).toList();
      if (pairs.isEmpty() && filled.containsAll(COLUMNS)) {
        header = spaced ? filled : all;
      } else if (!filled.isEmpty() && !(header.isEmpty() && isTitle(filled))) {
        header = header.isEmpty() ? COLUMNS : header;
        // A column may be empty, or have no name, as the index of pandas and R has none.
        List<String> cells = !spaced && all.size() == header.size() ? all : filled;
        if (cells.size() != header.size()) {
          throw new InputException(place + ": expected the columns " + String.join(", ", header));
        }
        String named = header.contains("population") ? cells.get(header.indexOf("population")) : "";
        if (population != null && !population.equals(named)) {
          throw new InputException(place + ": the file holds more than one population's spikes");
        }
        population = named;
        Node step = number(cells.get(header.indexOf("t")), place);
        Node neuron = number(cells.get(header.indexOf("neuron")), place);
        pairs.add(new Node(place, new Node.Items(List.of(step, neuron))));
        Limits.check(step, pairs.size(), Limits.JSON_VALUES / 4, "spikes in one file");
      }
    }
    if (header.isEmpty()) {
      throw new InputException(file + ": expected a table with the columns t and neuron");
    }
    return pairs;
  }

  /** Two unknown words are no title: they could name the columns in either order. */
  private static boolean isTitle(List<String> cells) {
    return cells.size() != COLUMNS.size() && !Character.isDigit(cells.get(0).charAt(0));
  }

  private static Node number(String cell, Place place) {
    try {
      return new Node(place, new Node.Numeral(Double.parseDouble(cell)));
    } catch (NumberFormatException e) {
      throw new InputException(
          "%s: expected the columns t and neuron, as whole numbers, but found %s"
              .formatted(place, Cells.quoted(cell)));
    }
  }
}
