package dev.ganglion.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A process that ran to a good end: its seconds from start to exit, and what it printed. */
record Finished(double seconds, String output) {
  static Finished run(Path folder, List<String> command) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    long start = System.nanoTime();
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IOException("a process failed:\n" + output);
    }
    return new Finished((System.nanoTime() - start) / 1e9, output);
  }

  /** Runs a new JVM with this one's class path, but none of its flags. */
  static Finished java(String... arguments) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>();
    command.addAll(List.of(java, "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(arguments));
    return run(Path.of("."), command);
  }

  /** Runs {@code ganglion run} on a circuit file. */
  static Finished ganglion(String file, int steps) throws IOException, InterruptedException {
    return java("dev.ganglion.cli.Main", "run", file, "--steps", Integer.toString(steps), "--json");
  }

  /** The words of the last line. The JVM may have printed notices before it. */
  List<String> lastWords() {
    return List.of(output.substring(output.lastIndexOf('\n') + 1).split(" "));
  }
}
