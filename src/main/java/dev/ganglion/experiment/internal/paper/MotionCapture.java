package dev.ganglion.experiment.internal.paper;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.signal.Generator;
import dev.ganglion.signal.Normalizer;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.Take;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Labelled motion capture, each series played once to circuits that start from nothing. */
public final class MotionCapture {
  /** What the directory must hold, and where that comes from. */
  public static final String WHERE_TO_GET =
      "Put one CSV file for each series in one directory, with its channels and a column named"
          + " state. The usual nine are CMU's subject 86, with the labels in"
          + " https://github.com/Lab-ANT/Time2State (MIT licence).";

  private static final String SUFFIX = ".csv";

  /** A series, cut to the batch's length, and the scaling of its first channel. */
  private record Series(String name, Take take, int states, Normalizer firstChannel) {}

  private MotionCapture() {}

  /** The series that the study reads from the directory, in the order of their names. */
  public static List<Path> files(Path data) {
    if (!Files.isDirectory(data)) {
      throw new InputException(data + ": no such directory. " + WHERE_TO_GET);
    }
    try (Stream<Path> entries = Files.list(data)) {
      List<Path> files = entries.filter(MotionCapture::isSeries).sorted().toList();
      if (files.isEmpty()) {
        throw new InputException(data + ": holds no CSV file. " + WHERE_TO_GET);
      }
      return files;
    } catch (IOException e) {
      throw new InputException(data + ": cannot be listed: " + e.getMessage());
    }
  }

  /** Runs each series in the directory from the batch's number of initial weights. */
  public static Reproduction run(Batch batch, Path data) {
    List<Series> all = files(data).stream().map(file -> read(file, batch.samples())).toList();
    List<List<Method>> methods = all.stream().map(series -> methods(series, batch)).toList();
    int runs = batch.signals();
    List<List<Case>> cases =
        Problem.inGroups(
            batch,
            all.size(),
            runs,
            (k, seed) ->
                Problem.recorded(all.get(k).take(), seed)
                    .solve(methods.get(k), scorer -> scorer.whole().adjustedMutualInformation()));
    List<Group> groups = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      Map<String, Double> states = Map.of("states", (double) all.get(i).states());
      groups.add(new Group(all.get(i).name(), states, cases.get(i)));
    }
    Findings findings = new Findings(groups, Map.of());
    methods.get(0).forEach(method -> summarise(method.name(), groups, findings));
    return findings.finish(
        "mocap",
        String.format(
            Locale.ROOT,
            "Motion capture, on %,d series with %,d set(s) of initial weights each",
            all.size(),
            runs),
        "The score is the adjusted mutual information (AMI) of all samples, learning included."
            + " Each method is told the number of states.",
        "biowta sees the first channel only. The paper has no figures for these series.",
        "equal-parts cuts a series into as many equal parts as it has states, without looking at"
            + " it. It shows how much of a score comes from long segments alone.");
  }

  private static List<Method> methods(Series series, Batch batch) {
    Circuit adaptive = Circuit.shipped("adaptive").withInputWidth(series.take().play().channels());
    Circuit biowta = Circuit.shipped("biowta");
    return List.of(
        Method.circuit("adaptive", adaptive.with("models", series.states()), batch),
        onFirstChannel(
            Method.circuit("biowta", biowta.with("models", series.states()), batch), series),
        equalParts(series));
  }

  private static Method onFirstChannel(Method method, Series series) {
    return new Method(
        method.name(),
        problem -> {
          Method.Segmenter inner = method.start().apply(problem);
          Normalizer scaling = Normalizer.restore(series.firstChannel().state(), 1);
          double[] first = new double[1];
          return new Method.Segmenter(
              sample -> {
                first[0] = sample[0];
                scaling.apply(first);
                return inner.step().applyAsInt(first);
              },
              inner.diverged());
        });
  }

  private static Method equalParts(Series series) {
    return new Method(
        "equal-parts",
        problem -> {
          long[] time = {0};
          return new Method.Segmenter(
              sample -> (int) (time[0]++ * series.states() / series.take().length()), () -> false);
        });
  }

  private static void summarise(String method, List<Group> groups, Findings findings) {
    List<double[]> scores = findings.byGroup(method, Outcome::score);
    for (int i = 0; i < groups.size(); i++) {
      String name = groups.get(i).name();
      findings.add(method, name + SUFFIX, "AMI on " + name, Estimates.mean(scores.get(i)));
    }
    double[] means = scores.stream().mapToDouble(StatUtils::mean).toArray();
    findings.add(method, "mean", "mean AMI over series", Estimates.mean(means));
  }

  private static boolean isSeries(Path file) {
    String name = file.getFileName().toString();
    return name.toLowerCase(Locale.ROOT).endsWith(SUFFIX) && !name.startsWith(".");
  }

  private static Series read(Path file, long mostSamples) {
    Take whole;
    try (SignalSource source = new SignalReader().truth("state").open(file)) {
      whole = Take.of(source, file.toString());
    }
    Take take = new Take(Math.min(whole.length(), mostSamples), whole.player());
    Generator signal = take.play();
    double[] sample = new double[signal.channels()];
    BitSet states = new BitSet();
    Normalizer firstChannel = new Normalizer(List.of(Normalization.WHOLE));
    for (long t = 0; t < take.length(); t++) {
      int state = signal.next(sample);
      if (state < 0) {
        throw new InputException(file + ": sample " + t + " has no state");
      }
      states.set(state);
      firstChannel.measure(new double[] {sample[0]});
    }
    String name = file.getFileName().toString();
    String stem = name.substring(0, name.length() - SUFFIX.length());
    return new Series(stem, take, states.cardinality(), firstChannel);
  }
}
