package dev.ganglion.benchmark;

import dev.ganglion.TestSignal;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Simulation;
import dev.ganglion.segment.Segmentation;
import dev.ganglion.segment.Segmenter;
import dev.ganglion.segment.internal.Benchmarks;
import dev.ganglion.segment.internal.Dataset;
import dev.ganglion.signal.Dwell;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.Splice;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures the figures of docs/segment.md that {@code ganglion reproduce} does not give. */
public final class SegmentFigures {
  private static final long SEED = 900_000;
  private static final int SAMPLES = 50_000;

  private SegmentFigures() {}

  /** Takes the name of a figure, and the directory of its recordings if it needs some. */
  public static void main(String[] args) throws IOException, InterruptedException {
    switch (args.length == 0 ? "" : args[0] + "/" + args.length) {
      case "paper/1" ->
          compare(IntStream.range(0, 20).mapToObj(k -> TestSignal.paper(SEED + k, SAMPLES)));
      case "vowels/2" -> compare(vowels(Path.of(args[1])));
      case "single/1" -> single();
      case "single/2" -> single(Path.of(args[1]));
      case "speed/1" -> speed();
      default -> {
        System.err.println("usage: SegmentFigures paper | vowels DIR | single [DIR] | speed");
        System.exit(2);
      }
    }
  }

  private static Stream<TestSignal> vowels(Path voices) {
    List<Splice> pairs = AdaptiveFigures.vowelPairs(voices);
    return IntStream.range(0, pairs.size())
        .mapToObj(k -> TestSignal.of(pairs.get(k).take(SEED + k, SAMPLES).play(), SAMPLES));
  }

  private static void compare(Stream<TestSignal> signals) {
    System.out.println(
        "accuracy on the last fifth: adaptive, segment --states 2, segment; states found");
    List<double[]> rows = signals.map(SegmentFigures::scores).toList();
    System.out.println("means");
    print(
        IntStream.range(0, 4)
            .mapToDouble(c -> rows.stream().mapToDouble(row -> row[c]).average().orElseThrow())
            .toArray());
  }

  private static double[] scores(TestSignal signal) {
    Segmentation untold = new Segmenter().segment(1, signal.values());
    return print(
        signal.score(Simulation.of(Circuit.shipped("adaptive"), 0)),
        signal.judge(new Segmenter().states(2).segment(1, signal.values()).labels()).score(),
        signal.judge(untold.labels()).score(),
        untold.states());
  }

  private static double[] print(double... row) {
    Arrays.stream(row).forEach(value -> System.out.printf("%8.3f", value));
    System.out.println();
    return row;
  }

  /** One autoregressive process of order 1 to 4, for 1,000 to 16,000 samples. */
  private static void single() {
    long right =
        IntStream.range(0, 100)
            .mapToObj(
                k ->
                    TestSignal.random(
                        2, 1, 1 + k % 4, new Dwell(SAMPLES, SAMPLES), SEED + k, 1000 << (k % 5)))
            .filter(signal -> new Segmenter().segment(1, signal.values()).states() == 1)
            .count();
    System.out.println(right + " of 100 signals with one state get one");
  }

  /** The longest true segment of each labelled series in a directory. */
  private static void single(Path directory) {
    List<Path> files = Benchmarks.files(directory);
    long right = files.stream().filter(file -> statesInLongestSegment(file) == 1).count();
    System.out.println(right + " of " + files.size() + " true segments get one state");
  }

  private static int statesInLongestSegment(Path file) {
    Dataset data;
    try (SignalSource source = new SignalReader().truth("state").open(file)) {
      data = new Dataset(List.of(source), List.of(file.toString()));
    }
    int first = 0;
    int length = 0;
    for (int start = 0, end = 1; end <= data.length(); end++) {
      if (end == data.length() || data.truth(end) != data.truth(start)) {
        if (end - start > length) {
          first = start;
          length = end - start;
        }
        start = end;
      }
    }
    int width = data.channels.size();
    double[] values =
        IntStream.range(first * width, (first + length) * width)
            .mapToDouble(k -> data.value(k / width, k % width))
            .toArray();
    return new Segmenter().segment(width, values).states();
  }

  /** Times whole commands, each in a new JVM with a heap of 600 MB. */
  private static void speed() throws IOException, InterruptedException {
    Path file = Files.createTempFile("segment", ".csv");
    System.out.println(
        "samples; seconds of run biowta --steps 1, and of segment on short and on long states");
    for (int samples : new int[] {10_000, 100_000, 1_000_000}) {
      double start = seconds("run", "biowta", "--steps", 1);
      seconds("generate", "--samples", samples, "--out", file);
      double brief = seconds("segment", file);
      seconds(
          "generate",
          "--samples",
          samples,
          "--min-dwell",
          samples / 5,
          "--mean-dwell",
          samples / 4,
          "--out",
          file);
      print(samples, start, brief, seconds("segment", file));
    }
    Files.delete(file);
  }

  private static double seconds(Object... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "java",
                "-XX:+UseSerialGC",
                "-Xmx600m",
                "-cp",
                System.getProperty("java.class.path"),
                "dev.ganglion.cli.Main"));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    long start = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IllegalStateException(output);
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
