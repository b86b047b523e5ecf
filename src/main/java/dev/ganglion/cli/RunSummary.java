package dev.ganglion.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.LearnedModel;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.Segments;
import dev.ganglion.experiment.internal.ModelJson;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.metrics.Scorer;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** What {@code run --json} prints. */
final class RunSummary {
  private static final long MOST_MATRIX_ENTRIES = 1_000_000;

  private RunSummary() {}

  static ObjectNode of(Run run, Optional<Segments> segments) {
    Simulation simulation = run.simulation();
    ObjectNode json = JsonValues.object().put("circuit", run.circuit().name());
    json.set("parameters", JsonValues.of(run.circuit().parameters()));
    json.put("seed", simulation.seed());
    json.put("steps", simulation.steps()).put("firstStep", run.firstStep());
    if (run.feed().origin().kind() != Origin.Kind.NONE) {
      addSignal(json.putObject("signal"), run.feed());
    }
    run.scorer().ifPresent(scorer -> addScores(json, scorer));
    segments.ifPresent(
        found ->
            json.put("segments", found.count()).set("shares", JsonValues.array(found.shares())));
    run.forecastError()
        .ifPresent(
            error -> {
              ObjectNode forecast = json.putObject("forecast");
              forecast.set("rmse", JsonValues.of(error.rootMeanSquare()));
              forecast.set("relativeError", JsonValues.of(error.relative()));
            });
    simulation.spikeCounts().forEach(json.putObject("spikes")::put);
    json.set("rates", JsonValues.of(run.firingRates()));
    addSettling(json.putArray("settling"), simulation);
    if (run.circuit().predictors().isPresent()) {
      ArrayNode models = json.putArray("models");
      for (LearnedModel model : run.models()) {
        ObjectNode item = models.addObject();
        model.coefficients().forEach(item.putArray("ar")::add);
        item.set("poles", ModelJson.roots(model.poles()));
      }
    }
    ObjectNode weights = json.putObject("weights");
    run.circuit().synapses().stream()
        .filter(group -> group.plasticity().isPresent())
        .forEach(group -> weights.set(group.name(), weights(simulation, group)));
    return json;
  }

  private static void addSignal(ObjectNode json, Feed feed) {
    json.put("name", feed.origin().name());
    feed.channels().forEach(json.putArray("channels")::add);
    ArrayNode modes = json.putArray("normalize");
    feed.normalization().forEach(mode -> modes.add(mode.name().toLowerCase(Locale.ROOT)));
    feed.sampleRate().ifPresent(rate -> json.put("sampleRate", rate));
    if (!feed.stateNames().isEmpty()) {
      feed.stateNames().forEach(json.putArray("states")::add);
    }
  }

  private static void addScores(ObjectNode json, Scorer scorer) {
    json.set("score", JsonValues.of(scorer.score()));
    json.set("accuracy", JsonValues.of(scorer.whole().accuracy()));
    IntStream.of(scorer.lastFifth().assignment()).forEach(json.putArray("assignment")::add);
  }

  static void addSettling(ArrayNode json, Simulation simulation) {
    for (Simulation.Settling work : simulation.settling()) {
      ObjectNode block = json.addObject();
      work.block().populations().forEach(block.putArray("populations")::add);
      block.set("meanIterations", JsonValues.of((double) work.iterations() / simulation.steps()));
      block.put("mostIterations", work.most());
    }
  }

  /** A matrix, or statistics where a matrix would be too large to print or even to hold. */
  private static JsonNode weights(Simulation simulation, Synapses group) {
    Circuit circuit = simulation.circuit();
    int rows = circuit.population(group.to().population()).size();
    int columns = circuit.population(group.from().population()).size();
    if ((long) rows * columns <= MOST_MATRIX_ENTRIES) {
      ArrayNode matrix = JsonValues.object().arrayNode();
      for (double[] row : simulation.weights(group.name())) {
        matrix.add(JsonValues.array(row));
      }
      return matrix;
    }
    Probe probe = simulation.weightProbe(group.name());
    DoubleSummaryStatistics all =
        IntStream.range(0, probe.size()).mapToDouble(probe::get).summaryStatistics();
    ObjectNode json = JsonValues.object().put("rows", rows).put("columns", columns);
    json.put("synapses", probe.size());
    json.set("mean", JsonValues.of(all.getAverage()));
    json.set("min", JsonValues.of(all.getMin()));
    return json.set("max", JsonValues.of(all.getMax()));
  }
}
