package dev.ganglion.experiment.internal;

import static dev.ganglion.experiment.internal.Summary.list;
import static dev.ganglion.experiment.internal.Summary.number;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.ForecastError;
import dev.ganglion.experiment.LearnedModel;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.Segments;
import dev.ganglion.experiment.internal.theory.Measures;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.signal.Arma;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sums a run up. */
public final class RunSummary {
  private static final long MOST_MATRIX_ENTRIES = 1_000_000;
  private static final int MOST_WEIGHTS_SAID = 12;
  private static final int MOST_MODELS_SAID = 32;

  private final Summary summary = new Summary();
  private final ObjectNode json = summary.json;
  private final Run run;
  private final Simulation simulation;
  private final Theory theory;

  private RunSummary(Run run) {
    this.run = run;
    simulation = run.simulation();
    theory = Theory.of(run.circuit());
  }

  /** The summary of the steps so far, with the segments if they were followed. */
  public static Summary of(Run run, Optional<Segments> segments) {
    RunSummary parts = new RunSummary(run);
    parts.addRun();
    run.scorer().ifPresent(parts::addScores);
    segments.ifPresent(parts::addSegments);
    parts.addMeasures();
    parts.addClaims();
    run.forecastError().ifPresent(parts::addForecast);
    parts.addSpikes();
    parts.summary.addSettling(run.simulation());
    run.circuit().predictors().ifPresent(any -> parts.addModels());
    ObjectNode weights = parts.json.putObject("weights");
    run.circuit().synapses().stream()
        .filter(group -> group.plasticity().isPresent())
        .forEach(group -> weights.set(group.name(), parts.weights(group)));
    return parts.summary;
  }

  private void addRun() {
    json.put("circuit", run.circuit().name());
    json.set("parameters", JsonValues.of(run.circuit().parameters()));
    json.put("seed", simulation.seed());
    json.put("steps", simulation.steps()).put("firstStep", run.firstStep());
    summary.say("circuit", "%s, seed %s", run.circuit().name(), simulation.seed());
    if (run.feed().origin().kind() != Origin.Kind.NONE) {
      addSignal(run.feed());
    }
    String steps = run.firstStep() == 0 ? "%d" : "%d, of which %d since the checkpoint";
    summary.say("steps", steps, simulation.steps(), run.stepsTaken());
    run.phaseSteps()
        .forEach(
            (name, count) -> {
              json.withObjectProperty("phases").put(name, count);
              summary.say("phase", "%s: %d steps", name, count);
            });
  }

  private void addSignal(Feed feed) {
    ObjectNode signal = json.putObject("signal").put("name", feed.origin().name());
    List<String> modes =
        feed.normalization().stream().map(mode -> mode.name().toLowerCase(Locale.ROOT)).toList();
    feed.channels().forEach(signal.putArray("channels")::add);
    modes.forEach(signal.putArray("normalize")::add);
    String rate = "";
    if (feed.sampleRate().isPresent()) {
      double hertz = feed.sampleRate().getAsDouble();
      signal.put("sampleRate", hertz);
      rate = ", " + BigDecimal.valueOf(hertz).stripTrailingZeros().toPlainString() + " Hz";
    }
    if (!feed.stateNames().isEmpty()) {
      feed.stateNames().forEach(signal.putArray("states")::add);
    }
    String columns =
        (feed.width() == 1 ? "column " : "columns ") + list(feed.channels().stream(), ", ");
    String scaling = list(modes.stream().distinct(), ", ");
    summary.say(
        "signal", "%s (%s)%s, normalised: %s", feed.origin().name(), columns, rate, scaling);
  }

  private void addScores(Scorer scorer) {
    double score = scorer.score();
    double accuracy = scorer.whole().accuracy();
    json.set("score", JsonValues.of(score));
    json.set("accuracy", JsonValues.of(accuracy));
    IntStream.of(scorer.lastFifth().assignment()).forEach(json.putArray("assignment")::add);
    boolean asked = run.feed().origin().kind() != Origin.Kind.GENERATED;
    if (!Double.isNaN(score) && (asked || theory.isSegmenter())) {
      summary.say("score", "%.4f on the last fifth, %.4f on all samples", score, accuracy);
    }
  }

  private void addSegments(Segments segments) {
    json.put("segments", segments.count()).set("shares", JsonValues.array(segments.shares()));
    Stream<String> shares =
        Arrays.stream(segments.shares()).mapToObj(s -> String.format(Locale.ROOT, "%.3f", s));
    if (segments.count() > 0 && theory.isSegmenter()) {
      summary.say("segments", "%d; share of each state: %s", segments.count(), list(shares, ", "));
    }
  }

  private void addMeasures() {
    List<String> names = run.measures().names();
    for (int k = 0; k < names.size(); k++) {
      double value = run.measures().value(k);
      json.withObjectProperty("measures").set(names.get(k), JsonValues.of(value));
      summary.say("measure", "%s = %s", names.get(k), number(value));
    }
  }

  /** The claims under "always" would cost their measures at every step, so they are left out. */
  private void addClaims() {
    for (Measures.Verdict verdict : run.measures().verdicts()) {
      if (!verdict.always()) {
        json.withArrayProperty("claims")
            .addObject()
            .put("claim", verdict.claim())
            .put("holds", verdict.holds());
        String values =
            verdict.holds() || verdict.values().isEmpty() ? "" : " (" + verdict.values() + ")";
        summary.say(
            "claim", "%s: %s%s", verdict.holds() ? "holds" : "FAILS", verdict.claim(), values);
      }
    }
  }

  private void addForecast(ForecastError error) {
    ObjectNode forecast = json.putObject("forecast");
    forecast.set("rmse", JsonValues.of(error.rootMeanSquare()));
    forecast.set("relativeError", JsonValues.of(error.relative()));
    if (Double.isFinite(error.rootMeanSquare())) {
      String format =
          "root-mean-square error %s"
              + (Double.isFinite(error.relative()) ? "; squared, %s of the variance" : "");
      summary.say("forecast", format, number(error.rootMeanSquare()), number(error.relative()));
    }
  }

  private void addSpikes() {
    Map<String, Double> rates = run.firingRates();
    ObjectNode spikes = json.putObject("spikes");
    json.set("rates", JsonValues.of(rates));
    for (Map.Entry<String, Long> count : simulation.spikeCounts().entrySet()) {
      spikes.put(count.getKey(), count.getValue());
      double rate = rates.getOrDefault(count.getKey(), Double.NaN);
      String format = Double.isFinite(rate) ? "%s: %d, %s Hz a neuron (dt taken as ms)" : "%s: %d";
      summary.say(
          "spikes",
          format + (run.firstStep() > 0 ? ", since step 0" : ""),
          count.getKey(),
          count.getValue(),
          number(rate));
    }
  }

  private void addModels() {
    ArrayNode models = json.putArray("models");
    for (LearnedModel model : run.models()) {
      if (models.size() < MOST_MODELS_SAID) {
        Stream<String> coefficients = model.coefficients().stream().map(Summary::number);
        summary.say("model " + models.size(), "coefficients %s", list(coefficients, " "));
        Stream<Arma.Root> upper = model.poles().stream().filter(pole -> pole.imaginary() >= 0);
        summary.say("", "poles %s", list(upper.map(RunSummary::pole), ", "));
      }
      ObjectNode item = models.addObject();
      model.coefficients().forEach(item.putArray("ar")::add);
      item.set("poles", ModelJson.roots(model.poles()));
    }
    if (models.size() > MOST_MODELS_SAID) {
      summary.say("", "--json shows all %d models", models.size());
    }
  }

  private static String pole(Arma.Root pole) {
    String real = number(pole.real());
    return pole.imaginary() == 0 ? real : real + " +/- " + number(pole.imaginary()) + "i";
  }

  /** A matrix, or statistics where a matrix would be too large to print or even to hold. */
  private JsonNode weights(Synapses group) {
    int rows = run.circuit().population(group.to().population()).size();
    int columns = run.circuit().population(group.from().population()).size();
    if ((long) rows * columns > MOST_MATRIX_ENTRIES) {
      Probe probe = simulation.weightProbe(group.name());
      DoubleSummaryStatistics all =
          IntStream.range(0, probe.size()).mapToDouble(probe::get).summaryStatistics();
      sayRange(group, probe.size() + " synapses", all);
      ObjectNode brief = JsonValues.object().put("rows", rows).put("columns", columns);
      brief.put("synapses", probe.size()).set("mean", JsonValues.of(all.getAverage()));
      brief.set("min", JsonValues.of(all.getMin()));
      return brief.set("max", JsonValues.of(all.getMax()));
    }
    List<double[]> matrix = List.of(simulation.weights(group.name()));
    if (rows * columns <= MOST_WEIGHTS_SAID) {
      Stream<String> lines =
          matrix.stream().map(row -> list(Arrays.stream(row).mapToObj(Summary::number), " "));
      summary.say("weights", "%s: %s", group.name(), list(lines, "; "));
    } else {
      DoubleStream all = matrix.stream().flatMapToDouble(Arrays::stream);
      sayRange(group, rows + " x " + columns, all.summaryStatistics());
    }
    return JsonValues.array(matrix, row -> JsonValues.array(row));
  }

  private void sayRange(Synapses group, String size, DoubleSummaryStatistics all) {
    String range = number(all.getMin()) + " to " + number(all.getMax());
    summary.say("weights", "%s: %s, from %s", group.name(), size, range);
  }
}
