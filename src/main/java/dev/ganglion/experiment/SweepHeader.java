package dev.ganglion.experiment;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Theory;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** The first line of a results file: all that decides what a trial's scores are. */
record SweepHeader(JsonNode json) {
  private static final String KIND = "ganglion-sweep";
  private static final int FORMAT = 1;

  /** The keys that two files of one sweep agree in, each with what the user knows it as. */
  private static final List<Map.Entry<String, String>> IDENTITY =
      List.of(
          Map.entry("circuit", "another circuit, or other fixed parameters"),
          Map.entry("ranges", "other ranges"),
          Map.entry("grid", "another grid"),
          Map.entry("seed", "another seed"),
          Map.entry("runs", "another number of signals or runs"),
          Map.entry("signals", "other signals"));

  /**
   * What a circuit claims changes no score, so a file from before it claimed that still resumes.
   */
  private static final List<String> UNSCORED = List.of("measures", "claims", "test", "segmenter");

  static SweepHeader of(SweepPlan plan, int runs, String digest, boolean measured) {
    ObjectNode json = SweepLog.JSON.createObjectNode().put("kind", KIND).put("format", FORMAT);
    json.put("name", plan.circuit().name());
    plan.ranges().stream().map(ParameterRange::toString).forEach(json.putArray("ranges")::add);
    json.put("grid", plan.gridPoints()).put("seed", plan.seed());
    json.put("runs", runs).put("signals", digest);
    if (measured) {
      json.put("measured", true);
    }
    try {
      json.set("circuit", SweepLog.JSON.readTree(plan.circuit().toJson()));
    } catch (JsonProcessingException impossible) {
      throw new IllegalStateException(impossible);
    }
    return new SweepHeader(json);
  }

  static SweepHeader read(JsonNode json, Path file) {
    if (!json.path("kind").asText().equals(KIND)) {
      throw notASweep(file);
    }
    if (json.path("format").asInt() != FORMAT) {
      throw new InputException(
          file
              + ": has format "
              + json.path("format")
              + ", but this version of Ganglion reads format "
              + FORMAT);
    }
    if (!IDENTITY.stream().allMatch(key -> json.has(key.getKey()))
        || json.path("runs").asInt() < 1) {
      throw new InputException(file + ":1: the header is damaged");
    }
    SweepHeader header = new SweepHeader(json);
    try {
      SweepPlan.requireSearchable(header.circuit(), header.ranges());
    } catch (InputException e) {
      throw new InputException(file + ":1: the header is damaged: " + e.getMessage());
    }
    return header;
  }

  static InputException notASweep(Path file) {
    return new InputException(file + ": not the results of a sweep; the file is left as it is");
  }

  /** Refuses a file whose header is not this one. */
  void requireSame(SweepHeader other, Path file) {
    if (isMeasured() != other.isMeasured()) {
      throw new InputException(
          "%s: holds a sweep of %s; choose another file"
              .formatted(file, isMeasured() ? "scores, not measures" : "measures, not scores"));
    }
    for (Map.Entry<String, String> part : IDENTITY) {
      if (!text(part.getKey()).equals(other.text(part.getKey()))) {
        throw new InputException(
            file
                + ": holds a sweep with "
                + part.getValue()
                + "; repeat that sweep's options, or choose another file");
      }
    }
  }

  /** Eight hexadecimal digits that tell this sweep from others. */
  String tag() {
    List<String> parts = IDENTITY.stream().map(part -> text(part.getKey())).toList();
    return HexFormat.of().toHexDigits(parts.hashCode());
  }

  /** As text, since a number that is read back may come in another type of node. */
  private String text(String key) {
    JsonNode value = json.path(key);
    return (value instanceof ObjectNode circuit && !isMeasured()
            ? circuit.deepCopy().remove(UNSCORED)
            : value)
        .toString();
  }

  private boolean isMeasured() {
    return json.path("measured").asBoolean();
  }

  /** The measures that each run gives; none, if it gives a score instead. */
  List<String> measures() {
    return isMeasured() ? List.copyOf(Theory.of(circuit()).measureFormulas().keySet()) : List.of();
  }

  String line() {
    return json.toString();
  }

  int runs() {
    return json.path("runs").asInt();
  }

  Circuit circuit() {
    return Circuit.parse(json.path("circuit").toString(), json.path("name").asText());
  }

  List<ParameterRange> ranges() {
    return json.path("ranges")
        .valueStream()
        .map(range -> ParameterRange.parse(range.asText()))
        .toList();
  }
}
