package dev.ganglion.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.circuit.internal.JsonCodec;
import dev.ganglion.circuit.internal.Node;
import dev.ganglion.internal.JsonValues;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** AR coefficients as JSON, one row a model, in the form that --init reads. */
final class WeightsFile {
  private static final String GROUP = "w";

  private WeightsFile() {}

  /** Shorter rows are filled with zeros, since a synapse group takes a full matrix. */
  static String text(double[][] weights) {
    int order = Arrays.stream(weights).mapToInt(row -> row.length).max().orElse(0);
    ObjectNode json = JsonValues.object();
    ArrayNode rows = json.putArray(GROUP);
    Arrays.stream(weights).forEach(row -> rows.add(JsonValues.array(Arrays.copyOf(row, order))));
    return json + "\n";
  }

  /** Reads the JSON that an option names. A file of another kind is told what the option takes. */
  static Node json(Path file, String option) {
    byte[] bytes = JsonCodec.bytes(file);
    String start = new String(bytes, 0, Math.min(bytes.length, 1024), StandardCharsets.ISO_8859_1);
    // Past a byte-order mark and the zeros of UTF-16, JSON opens with a brace or a comment.
    if (!start.matches("(?s)[\\s\\x00\\xEF\\xBB\\xBF\\xFE\\xFF]*+([{/#].*)?")) {
      throw new InputException(
          "%s: %s takes JSON with a matrix for each synapse group, as in {\"w\": [[0.9, -0.2], [0.1, 0.3]]}"
              .formatted(file, option));
    }
    return JsonCodec.parse(bytes, file.toString());
  }

  /** Reads such a file, or the summary of a run. */
  static double[][] read(Path file, String option) {
    Node root = json(file, option);
    try {
      double[][] rows = rows(root).stream().map(WeightsFile::numbers).toArray(double[][]::new);
      if (rows.length > 0 && Arrays.stream(rows).allMatch(row -> row.length > 0)) {
        return rows;
      }
    } catch (InputException otherShape) {
      // The example below says more than which bracket is missing.
    }
    throw new InputException(
        file + ": expected rows of finite numbers, as in {\"w\": [[0.9, -0.2], [0.1, 0.3]]}");
  }

  /** A summary's models come first, since their synapses may hold a bias too. */
  private static List<Node> rows(Node root) {
    if (!root.items("models").isEmpty()) {
      return root.items("models").stream().map(model -> model.get("ar")).toList();
    }
    Node groups = root.find("weights").filter(w -> w.value() instanceof Node.Members).orElse(root);
    Set<String> names = groups.members().keySet();
    return groups.items(names.size() == 1 ? names.iterator().next() : GROUP);
  }

  private static double[] numbers(Node row) {
    return row.items().stream().mapToDouble(WeightsFile::finite).toArray();
  }

  private static double finite(Node cell) {
    if (cell.value() instanceof Node.Numeral numeral && Double.isFinite(numeral.number())) {
      return numeral.number();
    }
    throw cell.expected("a finite number");
  }
}
