package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.experiment.internal.Summary;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.metrics.Confusion;
import dev.ganglion.segment.Segmentation;
import dev.ganglion.segment.Segmentation.Segment;
import dev.ganglion.segment.internal.Dataset;
import dev.ganglion.signal.TableWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** A segmentation as tables, and as a summary. */
final class SegmentationOutput {
  private static final int MOST_LISTED = 12;

  private final Segmentation found;
  private final Dataset data;
  private final List<String> names;
  private final boolean timed;

  /** The columns that say where a segment lies, as far as there is a choice. */
  private final Map<String, ToDoubleFunction<Segment>> place = new LinkedHashMap<>();

  SegmentationOutput(Segmentation found, List<String> names) {
    this.found = found;
    this.names = names;
    data = found.data();
    timed = data.trials.stream().allMatch(trial -> trial.period() > 0);
    if (names.size() > 1) {
      place.put("file", Segment::recording);
    }
    if (data.trials.size() > names.size()) {
      place.put("trial", Segment::trial);
    }
  }

  void writeLabels(OutputFile file) {
    List<String> columns = new ArrayList<>(List.of("t", "label", "confidence"));
    columns.addAll(place.keySet());
    TableWriter table = TableWriter.of(file, columns);
    for (Segment segment : found.segments()) {
      double[] row = new double[columns.size()];
      row[1] = segment.state();
      row[2] = rounded(segment);
      place.forEach((name, value) -> row[columns.indexOf(name)] = value.applyAsDouble(segment));
      for (int t = segment.start(); t < segment.end(); t++) {
        row[0] = t;
        table.write(row);
      }
    }
    table.finish();
  }

  private static double rounded(Segment segment) {
    return Math.rint(1000 * segment.confidence()) / 1000;
  }

  private Map<String, ToDoubleFunction<Segment>> segmentColumns() {
    Map<String, ToDoubleFunction<Segment>> columns = new LinkedHashMap<>();
    columns.put("start", Segment::start);
    columns.put("end", Segment::end);
    columns.put("state", Segment::state);
    if (timed) {
      columns.put("startSeconds", Segment::startSeconds);
      columns.put("endSeconds", Segment::endSeconds);
    }
    columns.put("confidence", SegmentationOutput::rounded);
    columns.putAll(place);
    return columns;
  }

  /** Writes an Audacity label track if the file's name ends in ".txt", and else a table. */
  void writeSegments(OutputFile file) {
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".txt")) {
      if (!timed || names.size() > 1) {
        throw new InputException(
            file
                + ": an Audacity label track needs "
                + (timed
                    ? "a single signal; write .csv"
                    : "seconds; give --sample-rate, or write .csv"));
      }
      for (Segment s : found.segments()) {
        file.print(
            String.format(
                Locale.ROOT,
                "%.6f\t%.6f\tstate %d\n",
                s.startSeconds(),
                s.endSeconds(),
                s.state()));
      }
      return;
    }
    Map<String, ToDoubleFunction<Segment>> columns = segmentColumns();
    TableWriter table = TableWriter.of(file, List.copyOf(columns.keySet()));
    for (Segment segment : found.segments()) {
      table.write(
          columns.values().stream().mapToDouble(column -> column.applyAsDouble(segment)).toArray());
    }
    table.finish();
  }

  /** The origin tells how the number of states came about: given, found or saved. */
  Summary summary(String origin) {
    Summary summary = new Summary();
    names.forEach(summary.json.putArray("signals")::add);
    data.channels.forEach(summary.json.putArray("channels")::add);
    summary.json.put("samples", data.length()).put("trials", data.trials.size());
    summary.json.put("states", found.states()).put("statesFrom", origin);
    summary.json.put("circuit", found.circuit()).put("segments", found.segments().size());
    found.warnings().forEach(summary.json.putArray("warnings")::add);
    summary.say(
        "signal",
        "%s: %,d samples of %d channel(s)%s",
        String.join(", ", names),
        data.length(),
        data.channels.size(),
        place.containsKey("trial") ? ", in " + data.trials.size() + " trials" : "");
    summary.say("states", "%d (%s), from the circuit %s", found.states(), origin, found.circuit());
    summary.say("segments", "%,d", found.segments().size());
    addStates(summary);
    addScores(summary);
    if (found.segments().size() <= MOST_LISTED && place.isEmpty()) {
      for (Segment s : found.segments()) {
        String seconds =
            timed
                ? String.format(Locale.ROOT, " (%.3f to %.3f s)", s.startSeconds(), s.endSeconds())
                : "";
        summary.say(
            "segment",
            "%,d to %,d%s: state %d, confidence %.2f",
            s.start(),
            s.end(),
            seconds,
            s.state(),
            s.confidence());
      }
    }
    return summary;
  }

  private void addStates(Summary summary) {
    double[] shares = new double[found.states()];
    int[] counts = new int[found.states()];
    double confidence = 0;
    for (Segment segment : found.segments()) {
      double share = (double) (segment.end() - segment.start()) / data.length();
      shares[segment.state()] += share;
      counts[segment.state()]++;
      confidence += share * segment.confidence();
    }
    summary.json.set("shares", JsonValues.array(shares));
    for (int k = 0; k < shares.length; k++) {
      summary.say(
          "state " + k, "%.1f%% of the samples, in %,d segment(s)", 100 * shares[k], counts[k]);
    }
    summary.json.put("confidence", confidence);
    summary.say("confidence", "%.2f, the mean over all samples", confidence);
  }

  private void addScores(Summary summary) {
    Confusion confusion = data.score(found.labels());
    if (confusion.total() > 0) {
      double information = confusion.adjustedMutualInformation();
      summary.json.put("accuracy", confusion.accuracy());
      summary.json.set("adjustedMutualInformation", JsonValues.of(information));
      summary.say(
          "score",
          "%.4f of the samples right; adjusted mutual information %.4f",
          confusion.accuracy(),
          information);
    }
  }
}
