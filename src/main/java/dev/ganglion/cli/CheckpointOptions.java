package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.experiment.Run;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that save a run, and say what may change in it. */
final class CheckpointOptions {
  private static final Pattern TIME = Pattern.compile("(\\d*\\.?\\d+) ?(s|m|h)");
  private static final Map<String, Double> NANOSECONDS = Map.of("s", 1e9, "m", 6e10, "h", 3.6e12);

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Write a checkpoint at the end, and on an interrupt.")
  @Nullable Path save;

  @Option(
      names = "--save-every",
      paramLabel = "N",
      description = "Save also every N steps, or after a time such as 30s, 10m or 2h.")
  @Nullable String period;

  @Option(names = "--freeze", description = "Turn learning off.")
  boolean freeze;

  /** Makes sure that the checkpoint can be written, and protects the one that is resumed. */
  void prepare(@Nullable Path resume, Outputs outputs) {
    if (save != null) {
      if (Outputs.isStandardOutput(save)) {
        throw new InputException("--save needs a file, not standard output");
      }
      outputs.reserve("--save", save);
    } else if (period != null) {
      throw new InputException("--save-every needs --save FILE");
    }
    if (resume != null && (save == null || !Outputs.isSameFile(save, resume))) {
      outputs.reads("the checkpoint of --resume", resume);
    }
  }

  /** The action between two steps that makes the periodic saves. */
  Runnable periodically(Run run, Runnable saving) {
    if (period == null) {
      return () -> {};
    }
    Matcher time = TIME.matcher(period);
    if (time.matches()) {
      double unit = NANOSECONDS.getOrDefault(time.group(2), 0.0);
      return new Throttle((long) (Double.parseDouble(time.group(1)) * unit), saving);
    }
    long steps = steps(period);
    return () -> {
      if (run.simulation().steps() % steps == 0) {
        saving.run();
      }
    };
  }

  private static long steps(String period) {
    try {
      return new Count.Positive().convert(period);
    } catch (TypeConversionException e) {
      throw new InputException(
          "--save-every " + period + ": give a number of steps, or a time such as 30s, 10m or 2h");
    }
  }
}
