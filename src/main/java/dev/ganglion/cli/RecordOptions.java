package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.experiment.Recordings;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.Segments;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a run writes as it goes. */
final class RecordOptions {
  private static final Path STANDARD_OUTPUT = Path.of("-");
  private static final Pattern MARKS = Pattern.compile("[<>=!~]=|[()\\[\\],=]");

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write t, any label and the outputs as CSV or .npy; - is standard output.")
  @Nullable Path out;

  @Option(
      names = "--record",
      paramLabel = "NAMES[=FILE]",
      description =
          "A population (z), a variable (z.v), weights (w), some of them (z.v[3], exc[0:50]), a"
              + " measure, a formula (mean(z)), or measures, label, forecast, truth or spikes. It"
              + " goes to FILE, or else to --out, or else to standard output. Repeatable.")
  List<String> records = new ArrayList<>();

  @Option(
      names = "--every",
      paramLabel = "N",
      converter = Count.Positive.class,
      description = "Write only every Nth step to --out and --record. Spikes are all kept.")
  long every = 1;

  @Option(
      names = "--segments",
      paramLabel = "FILE",
      description =
          "Write start, end and state; a .txt file is an Audacity label track. Repeatable.")
  List<Path> segmentFiles = new ArrayList<>();

  @Option(
      names = "--spike-counts",
      paramLabel = "FILE",
      description = "Write each spiking neuron's number of spikes and its rate.")
  @Nullable Path spikeCounts;

  @Option(
      names = "--trace-step",
      paramLabel = "T",
      converter = Count.class,
      description = "Record every iteration of the settling in step T.")
  @Nullable Long traceStep;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Where --trace-step writes (default: standard output).")
  @Nullable Path trace;

  @Nullable OutputFile traceFile;

  /** Attaches the recorders, and returns the segments of a circuit that tells states apart. */
  Optional<Segments> attach(Run run, Outputs outputs) {
    attachTables(run, outputs);
    if (spikeCounts != null) {
      run.observe(Recordings.spikeCounts(run, outputs.open("--spike-counts", spikeCounts)));
    }
    if (segmentFiles.isEmpty() && (run.states() < 2 || !Theory.of(run.circuit()).givesLabels())) {
      return Optional.empty();
    }
    Segments segments = new Segments(run);
    segmentFiles.forEach(file -> segments.writeTo(outputs.open("--segments", file)));
    run.observe(segments);
    return Optional.of(segments);
  }

  private void attachTables(Run run, Outputs outputs) {
    List<String> columns = new ArrayList<>();
    for (String record : records) {
      List<String> names = new ArrayList<>();
      String file = split(record, names);
      if (!record.contains("=") && record.matches("(?i).*\\.(csv|tsv|npy)")) {
        throw new InputException(
            "--record %1$s: name what goes into the file, as in --record w=%1$s".formatted(record));
      }
      if (file.isEmpty()) {
        columns.addAll(names);
      } else {
        run.observe(Recordings.of(run, names, every, outputs.open("--record", Path.of(file))));
      }
    }
    if (out != null) {
      run.observe(Recordings.results(run, columns, every, outputs.open("--out", out)));
    } else if (!columns.isEmpty()) {
      if (outputs.usesStandardOutput()) {
        throw new InputException(
            "standard output is taken: add --out FILE, or write --record %s=FILE"
                .formatted(String.join(",", columns)));
      }
      run.observe(Recordings.of(run, columns, every, outputs.open("--record", STANDARD_OUTPUT)));
    }
  }

  /**
   * Adds the names in NAMES=FILE to a list, and returns the file, which may be empty. A formula
   * keeps the commas within its brackets, and the equals signs of its comparisons.
   */
  private static String split(String record, List<String> names) {
    int depth = 0;
    int start = 0;
    for (Matcher mark = MARKS.matcher(record); mark.find(); ) {
      String text = mark.group();
      depth += "([".contains(text) ? 1 : ")]".contains(text) ? -1 : 0;
      if (depth <= 0 && (text.equals(",") || text.equals("="))) {
        names.add(record.substring(start, mark.start()).strip());
        start = mark.end();
        if (text.equals("=")) {
          return record.substring(start);
        }
      }
    }
    names.add(record.substring(start).strip());
    return "";
  }

  /** Tells whether the run has ended before the step to trace. */
  boolean missesTrace(Run run) {
    return traceStep != null && traceStep > run.step();
  }

  /** Attaches the trace. If it is shown elsewhere, it is written only to a file that was named. */
  void attachTrace(Run run, Outputs outputs, boolean shownElsewhere) {
    if (traceStep == null) {
      if (trace != null) {
        throw new InputException("--trace needs --trace-step T, the step to trace");
      }
    } else if (trace != null) {
      traceFile = outputs.open("--trace", trace);
      run.observe(Recordings.trace(run, traceStep, traceFile));
    } else if (!shownElsewhere) {
      if (outputs.usesStandardOutput()) {
        throw new InputException("--trace-step needs --trace FILE, as standard output is taken");
      }
      run.observe(Recordings.trace(run, traceStep, outputs.open("--trace-step", STANDARD_OUTPUT)));
    }
  }
}
