package dev.ganglion.benchmark;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Brian 2 in C++ standalone mode and Ganglion in turn, each in a new process on one thread. PYTHON
 * names an interpreter that has Brian, and the argument is the number of rounds.
 */
public final class BrianBenchmark {
  private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

  private BrianBenchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 3;
    // The launcher's first start after a build writes its class archive, once for all circuits.
    time(Path.of("target"), "./ganglion", "--version");
    for (Workload workload : Workload.values()) {
      double[][] seconds = new double[4][rounds];
      for (int round = 0; round < rounds; round++) {
        double[] times = round(workload);
        for (int kind = 0; kind < times.length; kind++) {
          seconds[kind][round] = times[kind];
        }
      }
      print(workload + " simulation", seconds[0], seconds[1]);
      print(workload + " whole command", seconds[2], seconds[3]);
    }
  }

  /** Brian's and Ganglion's seconds for the simulation, and then for the whole command. */
  private static double[] round(Workload workload) throws IOException, InterruptedException {
    // A new folder makes Brian build afresh, as it does for a new model.
    Path folder = Files.createTempDirectory(Path.of("target"), "brian").toAbsolutePath();
    String steps = Integer.toString(workload.steps);
    String classpath = System.getProperty("java.class.path");
    time(folder, "java", "-cp", classpath, Workload.class.getName(), workload.name(), folder + "");
    double brian = time(folder, PYTHON, "src/bench/brian.py", workload + "", steps, folder + "");
    double ganglion =
        time(folder, "./ganglion", "run", workload.circuit, "--steps", steps, "--json");
    System.out.println(
        workload.requireSame(read(folder.resolve("ganglion")), read(folder.resolve("brian"))));
    return new double[] {
      read(folder.resolve("brian-seconds"))[0],
      read(folder.resolve("ganglion-seconds"))[0],
      brian,
      ganglion
    };
  }

  private static double time(Path folder, String... command)
      throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    ProcessBuilder process = new ProcessBuilder(command).redirectErrorStream(true);
    long start = System.nanoTime();
    if (process.redirectOutput(log.toFile()).start().waitFor() != 0) {
      throw new IOException(List.of(command) + " failed:\n" + Files.readString(log));
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static double[] read(Path file) throws IOException {
    DoubleBuffer buffer = ByteBuffer.wrap(Files.readAllBytes(file)).asDoubleBuffer();
    double[] values = new double[buffer.remaining()];
    buffer.get(values);
    return values;
  }

  private static void print(String what, double[] brian, double[] ganglion) {
    double[] ratios = new double[brian.length];
    Arrays.setAll(ratios, round -> brian[round] / ganglion[round]);
    System.out.printf(
        "%-20s Brian %6.2f s, Ganglion %5.2f s: %.1f times as fast (%.1f to %.1f)%n",
        what,
        StatUtils.percentile(brian, 50),
        StatUtils.percentile(ganglion, 50),
        StatUtils.percentile(ratios, 50),
        StatUtils.min(ratios),
        StatUtils.max(ratios));
  }
}
