package dev.ganglion.segment.internal;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.experiment.Reproduction.Finding;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.experiment.internal.paper.Estimates;
import dev.ganglion.experiment.internal.paper.Study;
import dev.ganglion.internal.Message;
import dev.ganglion.metrics.Curve;
import dev.ganglion.signal.Normalizer;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scores {@code segment} on labelled recordings, beside a blind baseline and published methods. */
public final class Benchmarks {
  /** The study, under the name {@code recordings}. */
  public static final Study STUDY = new Study("recordings", 1000, "data", Benchmarks::run);

  private static final String WHERE_TO_GET =
      "Give a directory with a folder for each benchmark, and in it a CSV file for each series, with"
          + " its channels and a column named state. The usual ones are tssb, utsa and skab of"
          + " https://github.com/ermshaua/classification-label-profile (BSD licence).";
  private static final String UNTOLD = "segment-untold";
  private static final List<String> METHODS = List.of("segment", UNTOLD, "shapes", "equal-parts");
  private static final Map<String, Double> CLAP = Map.of("tssb", 0.75, "utsa", 0.82, "skab", 0.33);

  private Benchmarks() {}

  /** The series in a directory and its folders, in the order of their paths. */
  public static List<Path> files(Path data) {
    if (!Files.isDirectory(data)) {
      throw new InputException(data + ": no such directory. " + WHERE_TO_GET);
    }
    try (Stream<Path> entries = Files.walk(data, 2, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files =
          entries
              .filter(
                  path -> String.valueOf(path.getFileName()).matches("(?i)[^.].*\\.csv(\\.gz)?"))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new InputException(data + ": holds no CSV file. " + WHERE_TO_GET);
      }
      return files;
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(data + ": cannot be listed: " + e.getMessage());
    }
  }

  private static Reproduction run(Batch batch, Study.Options options) {
    if (options.data() == null || batch.closedForm()) {
      throw Message.of(
              "recordings needs %s, and has no closed form. %s",
              Message.setting("data", "DIR"), WHERE_TO_GET)
          .error();
    }
    Map<String, List<Path>> benchmarks = new LinkedHashMap<>();
    for (Path file : files(options.data())) {
      String folder =
          String.valueOf(file.toAbsolutePath().resolveSibling("").normalize().getFileName());
      benchmarks.computeIfAbsent(folder, name -> new ArrayList<>()).add(file);
    }
    benchmarks.replaceAll(
        (name, files) -> files.subList(0, Math.min(files.size(), batch.signals())));
    List<Path> all = benchmarks.values().stream().flatMap(List::stream).toList();
    List<Case> cases = batch.workers().map(all.size(), k -> solve(all.get(k), batch.seed()));
    List<Group> groups = new ArrayList<>();
    benchmarks.forEach(
        (name, files) ->
            groups.add(
                new Group(
                    name,
                    Map.of(),
                    files.stream().map(file -> cases.get(all.indexOf(file))).toList())));
    List<Finding> findings = new ArrayList<>();
    for (String method : METHODS) {
      for (Group group : groups) {
        double[] scores = group.outcomes(method).stream().mapToDouble(Outcome::score).toArray();
        double published =
            method.equals(UNTOLD) ? CLAP.getOrDefault(group.name(), Double.NaN) : Double.NaN;
        findings.add(
            new Finding(
                method, group.name(), "AMI on " + group.name(), Estimates.mean(scores), published));
      }
    }
    List<String> notes =
        List.of(
            "The score is the adjusted mutual information (AMI) of all samples, averaged over series.",
            "segment is told the number of states; segment-untold finds it.",
            "shapes is the causal circuit alone, told the number of states and their mean length.",
            "equal-parts cuts a series into as many parts as it has states, without looking at it.",
            "The published figures are CLaP's, which finds the number of states, on every second series.",
            "On tssb, utsa and skab, Time2State has 0.40, 0.41 and 0.34, and HDP-HSMM 0.20, 0.28 and 0.64.");
    return new Reproduction(
        STUDY.name(), "Real recordings, on " + all.size() + " series", findings, notes, groups);
  }

  private static Case solve(Path file, long seed) {
    Dataset data;
    try (SignalSource source = new SignalReader().truth("state").open(file)) {
      data = new Dataset(List.of(source), List.of(file.toString()));
    }
    int length = data.length();
    int[] truth = IntStream.range(0, length).map(data::truth).toArray();
    int states = data.stateNames.size();
    if (Arrays.stream(truth).anyMatch(state -> state < 0) || states > Search.MOST_STATES) {
      throw new InputException(file + ": every sample needs one of at most 40 states");
    }
    List<int[]> labels =
        List.of(
            States.learn(data, states, 1, seed, share -> {}).labels(),
            States.learn(data, 0, 1, seed, share -> {}).labels(),
            causal(data, states, Math.max(2, length / (1.0 + Partition.switches(truth))), seed),
            IntStream.range(0, length).map(t -> (int) ((long) t * states / length)).toArray());
    Map<String, Outcome> outcomes = new LinkedHashMap<>();
    Curve none = new Curve(1, List.of());
    for (int m = 0; m < METHODS.size(); m++) {
      double score = data.score(labels.get(m)).adjustedMutualInformation();
      outcomes.put(
          METHODS.get(m),
          new Outcome(score, 0, Double.NaN, Double.NaN, none, none, List.of(), false));
    }
    return new Case(seed, List.of(), Map.of("states", (double) states), outcomes);
  }

  private static int[] causal(Dataset data, int states, double dwell, long seed) {
    int width = data.channels.size();
    Circuit circuit =
        Circuit.shipped("shapes")
            .with(Map.of("models", (double) states, "dwell", dwell, "channels", (double) width));
    Simulation simulation = Simulation.of(circuit, seed);
    Normalizer scaling = new Normalizer(circuit.normalization());
    int[] labels = new int[data.length()];
    for (int t = 0; t < labels.length; t++) {
      double[] sample = Arrays.copyOfRange(data.samples.values, t * width, (t + 1) * width);
      scaling.apply(sample);
      simulation.step(sample);
      labels[t] = simulation.label();
    }
    return labels;
  }
}
