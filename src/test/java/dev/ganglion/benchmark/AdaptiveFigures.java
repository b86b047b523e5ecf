package dev.ganglion.benchmark;

import dev.ganglion.TestSignal;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.MocapStudy;
import dev.ganglion.experiment.VowelStudy;
import dev.ganglion.signal.Dwell;
import dev.ganglion.signal.Recording;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.Splice;
import dev.ganglion.signal.Take;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Measures the tables of docs/adaptive.md that {@code ganglion reproduce} does not give. */
public final class AdaptiveFigures {
  private static final Circuit ADAPTIVE = Circuit.shipped("adaptive");
  private static final long SEED = 700_000;
  private static final int SIGNALS = 20;
  private static final int SAMPLES = 200_000;

  private AdaptiveFigures() {}

  /** Takes the name of a table, and for {@code parts} the vowels' and the mocap directory. */
  public static void main(String[] args) {
    switch (args.length == 0 ? "" : args[0] + "/" + args.length) {
      case "spoiled/1" -> spoiled();
      case "orders/1" -> orders();
      case "limits/1" -> limits();
      case "distractions/1" -> distractions();
      case "parts/3" -> parts(Path.of(args[1]), Path.of(args[2]));
      default -> {
        System.err.println(
            "usage: AdaptiveFigures spoiled | orders | limits | distractions | parts VOWELS MOCAP");
        System.exit(2);
      }
    }
  }

  private static void spoiled() {
    Random random = new Random(SEED);
    int middle = SAMPLES / 2;
    Map<String, UnaryOperator<TestSignal>> changes = new LinkedHashMap<>();
    changes.put("times 1e-6", s -> s.map(y -> y * 1e-6));
    changes.put("times 1e6", s -> s.map(y -> y * 1e6));
    changes.put("plus 1000", s -> s.map(y -> y + 1000));
    changes.put("1e6 zeros first", s -> s.interrupted(0, 1_000_000, () -> 0));
    changes.put("1e6 zeros in the middle", s -> s.interrupted(middle, 1_000_000, () -> 0));
    changes.put(
        "plus 1000, 1e5 zeros in the middle",
        s -> s.map(y -> y + 1000).interrupted(middle, 100_000, () -> 0));
    for (double level : new double[] {1e-4, 1e-2}) {
      for (int length : new int[] {10_000, 1_000_000}) {
        changes.put(
            length + " of noise at " + level + " in the middle",
            s -> s.interrupted(middle, length, () -> level * random.nextGaussian()));
      }
    }
    changes.put("1e9 first", s -> s.interrupted(0, 1, () -> 1e9));
    changes.put("1e9 in the middle", s -> s.interrupted(middle, 1, () -> 1e9));
    Simulator simulator = compile(ADAPTIVE);
    double[] clean = scores(simulator, seed -> TestSignal.paper(seed, SAMPLES));
    System.out.println("change: mean score, largest change of one signal's");
    row("none", mean(clean));
    changes.forEach(
        (name, change) -> {
          double[] scores =
              scores(simulator, seed -> change.apply(TestSignal.paper(seed, SAMPLES)));
          DoubleStream gaps =
              IntStream.range(0, SIGNALS).mapToDouble(k -> Math.abs(scores[k] - clean[k]));
          row(name, mean(scores), gaps.max().orElseThrow());
        });
  }

  private static void orders() {
    System.out.println("signal: adaptive as shipped, adaptive and biowta at the true order");
    for (int states : new int[] {3, 5}) {
      for (int order = 2; order <= 8; order++) {
        int poles = order;
        LongFunction<TestSignal> signals =
            seed -> TestSignal.random(states, 1, poles, Dwell.PAPER, seed, SAMPLES);
        Circuit adaptive = ADAPTIVE.with("models", states);
        row(
            states + " states, order " + order,
            meanScore(adaptive, signals),
            meanScore(adaptive.with("order", order), signals),
            TestSignal.meanBioWtaScore(states, order, SEED, SIGNALS, signals));
      }
    }
  }

  private static void limits() {
    System.out.println("signal: adaptive as shipped, and with the setting named");
    // Random processes can grow without bound when they switch this often.
    TestSignal.Rule opposed = (past, state, c, noise) -> (state - 0.5) * past.at(0, 1) + noise;
    for (Dwell dwell :
        List.of(new Dwell(10, 20), new Dwell(1000, 2000), new Dwell(10_000, 20_000))) {
      LongFunction<TestSignal> signals =
          seed -> TestSignal.following(opposed, 1, dwell, seed, SAMPLES);
      row(
          dwell + "; dwell at its mean",
          meanScore(ADAPTIVE, signals),
          meanScore(ADAPTIVE.with("dwell", dwell.mean()), signals));
    }
    TestSignal.Rule smooth =
        (past, state, c, noise) ->
            1.98 * Math.cos(0.03 + 0.1 * state) * past.at(0, 1) - 0.98 * past.at(0, 2) + noise;
    LongFunction<TestSignal> hurried =
        seed -> TestSignal.following(smooth, 1, Dwell.PAPER, seed, SAMPLES);
    row(
        "smooth, with short states; smoothness 0",
        meanScore(ADAPTIVE, hurried),
        meanScore(ADAPTIVE.with("smoothness", 0), hurried));
    LongFunction<TestSignal> brief =
        seed -> TestSignal.random(3, 1, 3, new Dwell(2000, 3000), seed, 18_000);
    Simulator three = compile(ADAPTIVE.with("models", 3));
    double[] accuracies = new double[SIGNALS];
    Arrays.setAll(
        accuracies, k -> brief.apply(SEED + k).play(three.start(SEED + k)).whole().accuracy());
    row("three states in about six segments; all samples", mean(accuracies));
    row(
        "a model too many",
        meanScore(ADAPTIVE.with("models", 3), seed -> TestSignal.paper(seed, SAMPLES)));
    for (int channels : new int[] {1, 7, 16}) {
      TestSignal.Rule first =
          (past, state, c, noise) -> (c == 0 ? state - 0.5 : 0) * past.at(c, 1) + noise;
      row(
          "one telling channel of " + channels + ", 50,000 samples",
          meanScore(
              ADAPTIVE.withInputWidth(channels),
              seed -> TestSignal.following(first, channels, Dwell.PAPER, seed, 50_000)));
    }
  }

  private static void distractions() {
    System.out.println("two states of 50,000 samples; beside them");
    TestSignal.Rule telling = (past, state, c, noise) -> (state - 0.5) * past.at(0, 1) + noise;
    Map<String, TestSignal.Rule> seconds = new LinkedHashMap<>();
    seconds.put("white noise", (past, state, c, noise) -> noise);
    seconds.put("a pulse in 500 samples", (past, state, c, noise) -> noise > 2.88 ? 1 : 0);
    seconds.put(
        "a slow sine",
        (past, state, c, noise) ->
            past.at(c, 1) == 0 ? 1 : 2 * Math.cos(0.01) * past.at(c, 1) - past.at(c, 2));
    seconds.put("a random walk", (past, state, c, noise) -> past.at(c, 1) + noise);
    seconds.forEach(
        (name, second) -> {
          TestSignal.Rule both =
              (past, state, c, noise) -> (c == 0 ? telling : second).next(past, state, c, noise);
          row(
              "a second channel with " + name,
              meanScore(
                  ADAPTIVE.withInputWidth(2),
                  seed -> TestSignal.following(both, 2, Dwell.PAPER, seed, 50_000)));
        });
    for (double slope : new double[] {0, 0.01}) {
      LongFunction<TestSignal> signals =
          seed -> {
            long[] time = {0};
            return TestSignal.following(telling, 1, Dwell.PAPER, seed, 50_000)
                .map(y -> y + slope * (double) time[0]++);
          };
      row("a trend of " + slope + " a sample", meanScore(ADAPTIVE, signals));
    }
  }

  /** Every pair of the vowels in a directory, at 8 kHz. */
  static List<Splice> vowelPairs(Path voices) {
    List<Recording> vowels =
        VowelStudy.files(voices).stream().map(file -> Recording.read(file, 8000)).toList();
    List<Splice> pairs = new ArrayList<>();
    for (int a = 0; a < vowels.size(); a++) {
      for (int b = 0; b < a; b++) {
        pairs.add(new Splice(List.of(vowels.get(b), vowels.get(a)), Dwell.VOWELS));
      }
    }
    return pairs;
  }

  private static void parts(Path voices, Path data) {
    List<Splice> pairs = vowelPairs(voices);
    LongFunction<TestSignal> sung =
        seed -> {
          Splice pair = pairs.get(Math.floorMod(seed, pairs.size()));
          return TestSignal.of(pair.take(seed, SAMPLES).play(), SAMPLES);
        };
    List<TestSignal> series = MocapStudy.files(data).stream().map(AdaptiveFigures::read).toList();
    System.out.println("setting: paper signals, vowels, mocap");
    for (Map<String, Double> setting :
        List.<Map<String, Double>>of(
            Map.of(),
            Map.of("whitening", 0.0),
            Map.of("tails", 1000.0),
            Map.of("varianceRate", 0.0),
            Map.of("smoothness", 0.0),
            Map.of("leak", 0.0),
            Map.of("bias", 0.0),
            Map.of("order", 8.0))) {
      Circuit circuit = ADAPTIVE.with(setting);
      row(
          setting.toString(),
          meanScore(circuit, seed -> TestSignal.paper(seed, SAMPLES)),
          meanScore(circuit, sung),
          information(circuit, series));
    }
    row(
        "mocap played backwards against its forward labels",
        information(ADAPTIVE, series.stream().map(TestSignal::scrambled).toList()));
  }

  private static double information(Circuit circuit, List<TestSignal> all) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (TestSignal series : all) {
      Simulator simulator =
          compile(
              circuit.withInputWidth(series.sample(0).length).with("models", series.stateCount()));
      for (int k = 0; k < 5; k++) {
        values.add(series.play(simulator.start(SEED + k)).whole().adjustedMutualInformation());
      }
    }
    return mean(values.build().toArray());
  }

  private static TestSignal read(Path file) {
    try (SignalSource source = new SignalReader().truth("state").open(file)) {
      Take take = Take.of(source, file.toString());
      return TestSignal.of(take.play(), Math.toIntExact(take.length()));
    }
  }

  private static double meanScore(Circuit circuit, LongFunction<TestSignal> signals) {
    return mean(scores(compile(circuit), signals));
  }

  private static double[] scores(Simulator simulator, LongFunction<TestSignal> signals) {
    return IntStream.range(0, SIGNALS)
        .mapToDouble(k -> TestSignal.meanScore(simulator, SEED + k, 1, signals))
        .toArray();
  }

  private static Simulator compile(Circuit circuit) {
    return Simulator.of(circuit, Backend.COMPILED);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static void row(String name, double... values) {
    System.out.printf("%-56s", name);
    Arrays.stream(values).forEach(value -> System.out.printf(Locale.ROOT, " %.4f", value));
    System.out.println();
  }
}
