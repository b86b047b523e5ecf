package dev.ganglion.experiment;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.SweepResult.Ranking;
import dev.ganglion.experiment.SweepResult.Trial;
import dev.ganglion.experiment.internal.theory.MeasuredSweep;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a results file holds: the score or the measures of every run of every finished trial. */
public final class SweepLog {
  static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /**
   * A finished trial, with the score or else each measure of every run. A failed run gives NaN, and
   * the error is that of the first, or empty.
   */
  record Entry(
      int trial,
      Map<String, Double> parameters,
      List<Double> scores,
      Map<String, List<Double>> measures,
      String error) {
    String line() {
      ObjectNode json = JSON.createObjectNode().put("trial", trial);
      parameters.forEach(json.putObject("parameters")::put);
      if (measures.isEmpty()) {
        fill(json.putArray("scores"), scores);
      }
      measures.forEach(
          (name, runs) -> fill(json.withObjectProperty("measures").putArray(name), runs));
      return (error.isEmpty() ? json : json.put("error", error)).toString();
    }

    private static void fill(ArrayNode array, List<Double> values) {
      values.forEach(value -> array.add(value.isNaN() ? null : value));
    }

    /** A run without a value counts as failed, and not towards the mean. */
    Trial summary(String measure) {
      List<Double> runs = measures.getOrDefault(measure, List.of());
      double[] good = runs.stream().mapToDouble(x -> x).filter(Double::isFinite).toArray();
      double mean = Arrays.stream(good).average().orElse(Double.NaN);
      return new Trial(
          trial, parameters, mean, (double) good.length / runs.size(), runs.size() - good.length);
    }

    Trial summary(double threshold) {
      List<Double> good = scores.stream().filter(Double::isFinite).toList();
      double sum = good.stream().mapToDouble(Double::doubleValue).sum();
      double successes = (double) good.stream().filter(score -> score >= threshold).count();
      return new Trial(
          trial,
          parameters,
          sum / scores.size(),
          successes / scores.size(),
          scores.size() - good.size());
    }
  }

  private final SweepHeader header;
  private final List<ParameterRange> ranges;
  private final List<String> measures;
  private final SortedMap<Integer, Entry> entries = new TreeMap<>();
  private int planned;

  SweepLog(SweepHeader header) {
    this.header = header;
    ranges = header.ranges();
    measures = header.measures();
  }

  /** Joins the files of one sweep's shards, and adds their trials to a results file if given. */
  public static SweepLog merge(List<Path> shards, @Nullable Path results) {
    SweepLog all = read(shards.get(0));
    for (Path path : shards.subList(1, shards.size())) {
      all.absorb(read(path), path);
    }
    if (results == null) {
      return all;
    }
    try (SweepFile file = SweepFile.open(results, all.header, all.planned)) {
      all.absorb(file.log(), results);
      all.entries.values().stream()
          .filter(entry -> !file.log().has(entry.trial()))
          .forEach(file::append);
      return all;
    }
  }

  /** Ranks the trials. The threshold is the score from which a run counts as successful. */
  public SweepResult ranked(Ranking ranking, double threshold) {
    if (!measures.isEmpty()) {
      throw new InputException(
          "the sweep has no scores; rank it by a measure: " + String.join(", ", measures));
    }
    Comparator<Trial> byMean = Comparator.comparingDouble(Trial::mean);
    Comparator<Trial> bySuccess = Comparator.comparingDouble(Trial::success);
    Comparator<Trial> order =
        ranking == Ranking.MEAN ? byMean.thenComparing(bySuccess) : bySuccess.thenComparing(byMean);
    List<Trial> trials =
        entries.values().stream()
            .map(entry -> entry.summary(threshold))
            .sorted(order.reversed())
            .toList();
    return new SweepResult(header.circuit().name(), ranges, planned, threshold, ranking, trials);
  }

  /**
   * The measures that the trials hold; none, if they hold scores.
   *
   * @hidden
   */
  public List<String> measures() {
    return measures;
  }

  /**
   * Ranks the trials by their failed runs, and then by a measure's mean over the others.
   *
   * @hidden
   */
  public MeasuredSweep rankedBy(String measure, boolean highestFirst) {
    if (!measures.contains(measure)) {
      throw new InputException(
          "the sweep has no measure \"" + measure + "\"" + Suggestions.hint(measure, measures));
    }
    Map<Integer, Map<String, Double>> means = new LinkedHashMap<>();
    for (Entry entry : entries.values()) {
      Map<String, Double> own = new LinkedHashMap<>();
      measures.forEach(name -> own.put(name, entry.summary(name).mean()));
      means.put(entry.trial(), own);
    }
    List<Trial> trials =
        entries.values().stream()
            .map(entry -> entry.summary(measure))
            .sorted(
                Comparator.comparingInt(Trial::failed)
                    .thenComparingDouble(t -> highestFirst ? -t.mean() : t.mean()))
            .toList();
    SweepResult result =
        new SweepResult(header.circuit().name(), ranges, planned, 0, Ranking.MEAN, trials);
    return new MeasuredSweep(result, measure, highestFirst, measures, means);
  }

  /** The circuit with a trial's parameters. */
  public Circuit circuit(Trial trial) {
    return header.circuit().with(trial.parameters());
  }

  /** The number of runs in each trial. */
  public int runs() {
    return header.runs();
  }

  /** The number of planned trials that are not here. */
  public int missing() {
    return planned - finished();
  }

  /** Why the first failed run failed. */
  public Optional<String> firstError() {
    return entries.values().stream()
        .filter(entry -> !entry.error().isEmpty())
        .map(entry -> "trial " + entry.trial() + ": " + entry.error())
        .findFirst();
  }

  /** Reads a file's lines. A last one that has no line end and is not JSON was torn by a kill. */
  static SweepLog parse(byte[] bytes, Path file) {
    String text = new String(bytes, StandardCharsets.UTF_8).replaceFirst("^\uFEFF", "");
    int end = text.lastIndexOf('\n') + 1;
    boolean torn = !tree(text.substring(end)).isObject();
    List<String> lines = (torn ? text.substring(0, end) : text).lines().toList();
    if (lines.isEmpty()) {
      throw SweepHeader.notASweep(file);
    }
    SweepLog log = new SweepLog(SweepHeader.read(tree(lines.get(0)), file));
    for (int i = 1; i < lines.size(); i++) {
      if (!lines.get(i).isBlank() && !log.accept(tree(lines.get(i)), file)) {
        throw new InputException(
            file
                + ":"
                + (i + 1)
                + ": the line is damaged; delete it, and its trial will run again");
      }
    }
    return log;
  }

  SweepHeader header() {
    return header;
  }

  int finished() {
    return entries.size();
  }

  boolean has(int trial) {
    return entries.containsKey(trial);
  }

  /** Raises the number of planned trials, and tells whether that was a change. */
  boolean plan(int trials) {
    int before = planned;
    planned = Math.max(planned, trials);
    return planned > before;
  }

  void add(Entry entry, Path file) {
    Entry known = entries.putIfAbsent(entry.trial(), entry);
    if (known != null
        && !(known.scores().equals(entry.scores()) && known.measures().equals(entry.measures()))) {
      throw new InputException(
          file + ": has other scores for trial " + entry.trial() + " than were read before");
    }
  }

  private static SweepLog read(Path file) {
    try {
      return parse(Files.readAllBytes(file), file);
    } catch (IOException e) {
      throw InputException.of(file, e);
    }
  }

  private void absorb(SweepLog other, Path file) {
    header.requireSame(other.header, file);
    plan(other.planned);
    other.entries.values().forEach(entry -> add(entry, file));
  }

  private boolean accept(JsonNode line, Path file) {
    if (line.path("planned").isInt()) {
      plan(line.path("planned").asInt());
      return true;
    }
    int trial = line.path("trial").isInt() ? line.path("trial").asInt() : -1;
    List<Double> scores = measures.isEmpty() ? numbers(line.path("scores"), 0, 1) : List.of();
    Map<String, List<Double>> measured = new LinkedHashMap<>();
    for (String name : measures) {
      measured.put(
          name, numbers(line.path("measures").path(name), -Double.MAX_VALUE, Double.MAX_VALUE));
    }
    if (trial < 0
        || trial >= SweepPlan.MOST_TRIALS
        || (measures.isEmpty() && scores.isEmpty())
        || measured.containsValue(List.<Double>of())) {
      return false;
    }
    Map<String, Double> parameters = new LinkedHashMap<>();
    for (ParameterRange range : ranges) {
      JsonNode value = line.path("parameters").path(range.name());
      if (!value.isNumber() || !Double.isFinite(value.asDouble())) {
        return false;
      }
      parameters.put(range.name(), value.asDouble());
    }
    plan(trial + 1);

    add(new Entry(trial, parameters, scores, measured, line.path("error").asText("")), file);
    return true;
  }

  /** A number within bounds for each run, or NaN for null; none, if the list is anything else. */
  private List<Double> numbers(JsonNode list, double least, double most) {
    boolean sound =
        list.isArray()
            && list.size() == runs()
            && list.valueStream()
                .allMatch(
                    x ->
                        x.isNull()
                            || (x.isNumber() && x.asDouble() >= least && x.asDouble() <= most));
    return sound ? list.valueStream().map(x -> x.asDouble(Double.NaN)).toList() : List.of();
  }

  private static JsonNode tree(String line) {
    try {
      return JSON.readTree(line);
    } catch (JsonProcessingException damaged) {
      return MissingNode.getInstance();
    }
  }
}
