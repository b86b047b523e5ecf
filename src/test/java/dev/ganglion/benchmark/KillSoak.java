package dev.ganglion.benchmark;

import dev.ganglion.engine.Checkpoint;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Kills a checkpointing run at random moments, and resumes it each time from what it left. The last
 * checkpoint must then equal that of a run that was never killed. Arguments: [kills] [seed].
 */
public final class KillSoak {
  private static final int LONGEST_LIFE_MILLISECONDS = 400;

  private KillSoak() {}

  /** Fails on the first checkpoint that does not open. */
  public static void main(String[] args) throws IOException, InterruptedException {
    int kills = args.length > 0 ? Integer.parseInt(args[0]) : 50;
    Random random = new Random(args.length > 1 ? Long.parseLong(args[1]) : 1);
    Path directory = Files.createTempDirectory("ganglion-kill");
    Path killed = directory.resolve("killed.ckpt");
    finish(start("--steps=1", "--save=" + killed));
    long steps = 1;
    for (int kill = 0; kill < kills; kill++) {
      Process run =
          start("--steps=1e12", "--save-every=5", "--save=" + killed, "--resume=" + killed);
      try {
        while (Checkpoint.read(killed).steps() == steps && run.isAlive()) {
          Thread.sleep(20);
        }
        Thread.sleep(random.nextInt(LONGEST_LIFE_MILLISECONDS));
        require(run.isAlive(), "the run ended by itself");
      } finally {
        run.destroyForcibly().waitFor();
      }
      steps = Checkpoint.read(killed).steps();
    }
    Path whole = directory.resolve("whole.ckpt");
    finish(start("--steps=" + steps, "--save=" + whole));
    require(Files.mismatch(killed, whole) < 0, "the resumed run differs from the whole one");
    System.out.printf(
        "%d kills, %d of them in mid-write: every checkpoint opened, and after %d steps the state"
            + " equals that of an unbroken run%n",
        kills, deleteAndCountDrafts(directory), steps);
  }

  private static Process start(String... options) throws IOException {
    List<String> command = new ArrayList<>(List.of("./ganglion", "run", "cuba"));
    command.addAll(Arrays.asList(options));
    return new ProcessBuilder(command)
        .redirectOutput(Redirect.DISCARD)
        .redirectError(Redirect.INHERIT)
        .start();
  }

  private static void finish(Process run) throws InterruptedException {
    require(run.waitFor() == 0, "the run failed");
  }

  private static long deleteAndCountDrafts(Path directory) throws IOException {
    List<Path> files;
    try (Stream<Path> listing = Files.list(directory)) {
      files = listing.toList();
    }
    for (Path file : files) {
      Files.delete(file);
    }
    Files.delete(directory);
    return files.stream().filter(file -> file.toString().endsWith(".part")).count();
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalStateException(otherwise);
    }
  }
}
