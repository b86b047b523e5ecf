package dev.ganglion.experiment.internal.paper;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.signal.Dwell;
import dev.ganglion.signal.Recording;
import dev.ganglion.signal.Splice;
import dev.ganglion.signal.SwitchingArma;
import dev.ganglion.signal.Take;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** The paper's test on spliced recordings of five sung vowels. */
public final class Vowels {
  /** What the directory must hold, and where that comes from. */
  public static final String WHERE_TO_GET =
      "Put a.wav, e.wav, i.wav, o.wav and u.wav, each vowel sung on C3, in one directory. The"
          + " paper's takes are in https://github.com/vocobox/human-voice-dataset (MIT licence).";

  private static final String VOWELS = "aeiou";
  private static final List<String> PAIRS =
      List.of("ae", "ai", "ao", "au", "ei", "eo", "eu", "io", "iu", "ou");
  private static final int SAMPLE_RATE = 8000;
  private static final int ORDER = 4;

  private static final Map<String, Map<String, Double>> PUBLISHED =
      Map.of(
          "biowta",
          published(0.72, 0.80, 0.81, 0.54, 0.79, 0.78, 0.92, 0.53, 0.52, 0.90, 0.90, 0.53),
          "autocorrelation",
          published(0.61, 0.59, 0.60, 0.68, 0.71, 0.62, 0.53, 0.66, 0.59, 0.60, 0.55, 0.55));

  private Vowels() {}

  private static List<Method> methods(Batch batch) {
    Circuit biowta = new Variant("vowels", 0.01426, 4.209253, 17.30638, 85.761315).circuit();
    Circuit autocorrelation =
        Circuit.shipped("autocorrelation")
            .with(Map.of("rate", 0.000079, "correlationRate", 1 / 39.252925, "lagStep", 288.0));
    return List.of(
        Method.circuit(
            "biowta", biowta.with("order", ORDER), batch.closedForm(), Vowels::stableWeights),
        Method.circuit("autocorrelation", autocorrelation.with("order", ORDER), batch),
        Method.shipped("adaptive", batch));
  }

  /** The recordings that the study reads from the directory. */
  public static List<Path> files(Path voices) {
    return VOWELS.chars().mapToObj(vowel -> voices.resolve((char) vowel + ".wav")).toList();
  }

  /** Runs the batch's number of signals for each pair of the vowels in the directory. */
  public static Reproduction run(Batch batch, Path voices) {
    List<Recording> recordings = files(voices).stream().map(Vowels::read).toList();
    List<Method> methods = methods(batch);
    int runs = batch.signals();
    List<List<Case>> cases =
        Problem.inGroups(
            batch,
            PAIRS.size(),
            runs,
            (pair, seed) -> {
              List<Recording> both =
                  PAIRS.get(pair).chars().map(VOWELS::indexOf).mapToObj(recordings::get).toList();
              Take spliced = new Splice(both, Dwell.VOWELS).take(seed, batch.samples());
              return Problem.recorded(spliced, seed).solve(methods, Scorer::score);
            });
    List<Group> pairs =
        IntStream.range(0, PAIRS.size())
            .mapToObj(i -> new Group(PAIRS.get(i), Map.of(), cases.get(i)))
            .toList();
    Findings findings = new Findings(pairs, PUBLISHED);
    methods.forEach(method -> summarise(method.name(), findings));
    return findings.finish(
        "vowels",
        String.format(
            Locale.ROOT,
            "Spliced vowels, on %,d signals of %,d samples for each pair",
            runs,
            batch.samples()),
        "The paper prints the medians over pairs, roughly. The other figures beside ours are from",
        "its authors' package, with 10 signals a pair.",
        "Recordings have no true model, so there is no Bayes limit.");
  }

  private static void summarise(String method, Findings findings) {
    List<double[]> scores = findings.byGroup(method, Outcome::score);
    for (int i = 0; i < PAIRS.size(); i++) {
      String pair = PAIRS.get(i);
      findings.add(method, pair, "median score on " + pair, Estimates.quantile(scores.get(i), 0.5));
    }
    findings.add(
        method,
        "mean",
        "mean over pairs",
        Estimates.stratified(scores, each -> StatUtils.mean(medians(each))));
    findings.add(
        method,
        "median",
        "median over pairs",
        Estimates.stratified(scores, each -> Estimates.quantileOf(medians(each), 0.5)));
  }

  private static double[] medians(List<double[]> scores) {
    return scores.stream().mapToDouble(pair -> Estimates.quantileOf(pair, 0.5)).toArray();
  }

  private static Map<String, double[][]> stableWeights(Problem problem) {
    SwitchingArma law =
        SwitchingArma.random(
            2, 1, ORDER, 0, SwitchingArma.PAPER_RADIUS, Dwell.VOWELS, problem.seed());
    return Map.of("w", law.weights(0));
  }

  private static Recording read(Path file) {
    if (!Files.exists(file)) {
      throw new InputException(file + ": no such file. " + WHERE_TO_GET);
    }
    return Recording.read(file, SAMPLE_RATE);
  }

  private static Map<String, Double> published(double mean, double median, double... byPair) {
    Map<String, Double> figures = Findings.named(PAIRS, byPair);
    figures.putAll(Map.of("mean", mean, "median", median));
    return figures;
  }
}
