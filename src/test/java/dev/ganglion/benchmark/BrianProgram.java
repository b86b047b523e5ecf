package dev.ganglion.benchmark;

import dev.ganglion.engine.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The C++ program that Brian built for one network and number of threads.
 *
 * @param folder where it is kept, with the results of its first run
 * @param scriptSeconds how long the whole Python script took, if it has just built from nothing
 */
record BrianProgram(Path folder, OptionalDouble scriptSeconds) {
  private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");
  private static final List<String> SCRIPTS = List.of("brian.py", "mirror.py", "untuned.py");

  /** Builds the program, unless the cache has one from the same scripts, network and steps. */
  static BrianProgram of(Workload workload, Simulation unstarted, int threads, Path cache)
      throws IOException, InterruptedException {
    Path folder = cache.resolve(workload + "-" + threads).toAbsolutePath();
    Columns network = Columns.network(unstarted);
    String steps = Integer.toString(workload.steps);
    String dt = unstarted.circuit().parameters().getOrDefault("dt", 1.0).toString();
    StringBuilder recipe = new StringBuilder();
    recipe.append(List.of(PYTHON, steps, dt, network.fingerprint())).append('\n');
    for (String script : SCRIPTS) {
      recipe.append(Files.readString(Path.of("src/bench", script)));
    }
    Path builtFrom = folder.resolve("built-from");
    if (Files.exists(builtFrom) && Files.readString(builtFrom).contentEquals(recipe)) {
      return new BrianProgram(folder, OptionalDouble.empty());
    }
    boolean fromNothing = !Files.exists(folder);
    Files.deleteIfExists(builtFrom);
    Path start = Files.createDirectories(folder.resolve("start"));
    network.write(start);
    List<String> command =
        List.of(
            PYTHON, "brian.py", workload + "", steps, dt, threads + "", start + "", folder + "");
    double seconds = Finished.run(Path.of("src/bench"), command).seconds();
    for (String name : network.byName().keySet()) {
      Files.delete(start.resolve(name));
    }
    Files.writeString(builtFrom, recipe);
    return new BrianProgram(
        folder, fromNothing ? OptionalDouble.of(seconds) : OptionalDouble.empty());
  }

  /** One of the {@link Columns#results}. The program is seeded, so each run does the same work. */
  double[] result(String name) throws IOException {
    return Columns.read(folder.resolve(name));
  }

  /**
   * Runs the program, and gives the seconds of its loop of steps by Brian's own timer. On one
   * thread that counts CPU time, so a busy machine favours Brian.
   */
  double time() throws IOException, InterruptedException {
    Path build = folder.resolve("build");
    Path timer = build.resolve("results/last_run_info.txt");
    Files.deleteIfExists(timer);
    Finished.run(build, List.of(build.resolve("main").toString()));
    return Double.parseDouble(Files.readString(timer).split(" ", 2)[0]);
  }
}
