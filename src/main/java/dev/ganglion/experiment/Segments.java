package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.TableWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** The stretches in which a run's label stays the same. Each is written as soon as it ends. */
public final class Segments implements Run.Observer {

  private final Run run;
  private final long[] samples;

  /** Each writes the segment that has just ended. */
  private final List<Runnable> sinks = new ArrayList<>();

  private final List<Runnable> endings = new ArrayList<>();
  private long count;
  private long start;
  private long end;
  private double startSeconds;
  private double endSeconds;
  private int state = -1;

  /** Follows the labels of a run, whose circuit must have an output. */
  public Segments(Run run) {
    if (run.states() == 0) {
      throw new InputException(run.circuit().name() + ": segments need an \"output\" population");
    }
    this.run = run;
    samples = new long[run.states()];
  }

  /** Writes an Audacity label track if the file's name ends in ".txt", and else a table. */
  public void writeTo(OutputFile file) {
    OptionalDouble known = run.feed().sampleRate();

    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".txt")) {
      if (known.isEmpty()) {
        throw Message.of(
                "%s: an Audacity label track needs seconds; give %s, or write .csv",
                file, Message.setting("sampleRate"))
            .error();
      }
      endings.add(file::keepWholeLines);
      String line = "%.6f\t%.6f\tstate %d\n";
      sinks.add(() -> file.print(format(line, startSeconds, endSeconds, state)));
      return;
    }
    List<String> columns = List.of("start", "end", "state", "startSeconds", "endSeconds");
    int width = known.isPresent() ? columns.size() : columns.indexOf("startSeconds");
    TableWriter table = TableWriter.of(file, columns.subList(0, width));
    endings.add(table::finish);
    sinks.add(
        () -> {
          double[] row = {(double) start, (double) end, state, startSeconds, endSeconds};
          table.write(Arrays.copyOf(row, width));
        });
  }

  private static String format(String line, Object... values) {
    return String.format(Locale.ROOT, line, values);
  }

  @Override
  public void stepped() {
    int label = run.simulation().label();
    long position = run.feed().position();
    samples[label]++;
    if (label != state) {
      // Where time stamps jitter, the next sample may come a little early.
      endSeconds = Math.min(endSeconds, run.feed().seconds());
      endSegment();
      count++;
      start = position;
      startSeconds = run.feed().seconds();
      state = label;
    }
    end = position + 1;
    endSeconds = run.feed().endSeconds();
  }

  @Override
  public void finished() {
    endSegment();
    endings.forEach(Runnable::run);
  }

  private void endSegment() {
    if (state >= 0) {
      sinks.forEach(Runnable::run);
    }
  }

  /** The number of segments. */
  public long count() {
    return count;
  }

  /** The fraction of the samples that each state took. */
  public double[] shares() {
    long total = Arrays.stream(samples).sum();
    return Arrays.stream(samples).mapToDouble(taken -> (double) taken / total).toArray();
  }
}
