package dev.ganglion.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.internal.JsonValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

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

  /** Reads such a file, or the summary of a run. */
  static double[][] read(Path file) {
    JsonNode rows = rows(tree(file));
    if (!isFilled(rows)
        || !rows.valueStream().allMatch(WeightsFile::isFilled)
        || !rows.valueStream().flatMap(JsonNode::valueStream).allMatch(WeightsFile::isFinite)) {
      throw new InputException(
          file + ": expected rows of finite numbers, as in {\"w\": [[0.9, -0.2], [0.1, 0.3]]}");
    }
    return rows.valueStream()
        .map(row -> row.valueStream().mapToDouble(JsonNode::asDouble).toArray())
        .toArray(double[][]::new);
  }

  /** A summary's models come first, since their synapses may hold a bias too. */
  private static JsonNode rows(JsonNode root) {
    List<JsonNode> models = root.path("models").findValues("ar");
    if (!models.isEmpty()) {
      return JsonValues.object().arrayNode().addAll(models);
    }
    JsonNode groups = root.path("weights").isObject() ? root.path("weights") : root;
    return groups.isObject() && groups.size() == 1 ? groups.elements().next() : groups.path(GROUP);
  }

  private static boolean isFilled(JsonNode node) {
    return node.isArray() && !node.isEmpty();
  }

  private static boolean isFinite(JsonNode node) {
    return node.isNumber() && Double.isFinite(node.asDouble());
  }

  private static JsonNode tree(Path file) {
    JsonMapper lenient =
        JsonMapper.builder()
            .enable(
                JsonReadFeature.ALLOW_JAVA_COMMENTS,
                JsonReadFeature.ALLOW_YAML_COMMENTS,
                JsonReadFeature.ALLOW_TRAILING_COMMA,
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    try {
      return lenient.readTree(Files.readAllBytes(file));
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      throw new InputException(file + line + ": not valid JSON");
    } catch (IOException e) {
      throw InputException.of(file, e);
    }
  }
}
