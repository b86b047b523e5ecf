package dev.ganglion.report;

import dev.ganglion.InputException;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.internal.theory.Measures;
import dev.ganglion.experiment.internal.theory.Measures.Verdict;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Figure;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Plots;
import dev.ganglion.report.internal.page.Points;
import dev.ganglion.report.internal.timeline.Clock;
import dev.ganglion.report.internal.timeline.Snapshots;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The verdicts on a circuit's claims, and its measures as curves. */
final class MeasuresSection {
  private static final int MOST_MEASURES = 24;
  private static final int MOST_HEADLINES = 4;
  private static final int MOST_POINTS = 600;

  private final Run run;
  private final Measures measures;
  private final List<String> names;
  private final Snapshots snapshots = new Snapshots(MOST_POINTS, this::values);

  MeasuresSection(Run run) {
    this.run = run;
    measures = run.measures();
    names = measures.names().stream().limit(MOST_MEASURES).toList();
  }

  /** The step, and then each measure. */
  private double[] values() {
    return IntStream.rangeClosed(0, names.size())
        .mapToDouble(k -> k == 0 ? (double) run.step() : value(k - 1))
        .toArray();
  }

  /** Asking for a report must not end a run, so a measure that cannot be computed leaves a gap. */
  private double value(int measure) {
    try {
      return measures.value(measure);
    } catch (InputException undefinedHere) {
      return Double.NaN;
    }
  }

  void record() {

    measures.checkAlways();
    snapshots.record();
  }

  void addTo(Page page) {
    List<Verdict> verdicts = measures.verdicts();
    if (!verdicts.isEmpty()) {
      long holding = verdicts.stream().filter(Verdict::holds).count();
      page.fact("claims that hold", holding + " of " + verdicts.size());
      List<List<String>> rows =
          new ArrayList<>(List.of(List.of("claim", "when", "verdict", "values")));
      verdicts.forEach(verdict -> rows.add(row(verdict)));
      page.section("Claims").table(4, rows);
    }
    List<double[]> samples = new ArrayList<>(snapshots.all());
    double[] last = values();
    if (samples.get(samples.size() - 1)[0] < last[0]) {
      samples.add(last);
    }
    for (int k = 0; k < Math.min(names.size(), MOST_HEADLINES); k++) {
      page.fact(names.get(k), Double.isNaN(last[k + 1]) ? "none" : Formats.number(last[k + 1], 4));
    }
    if (!names.isEmpty()) {
      page.section("Measures")
          .paragraph(
              snapshots.stride() == 1
                  ? ""
                  : "They are drawn every " + Formats.count(snapshots.stride(), "step") + ".")
          .figures(
              IntStream.range(0, names.size()).mapToObj(k -> figure(k, samples)).toList(), 230);
    }
  }

  private static List<String> row(Verdict verdict) {
    String failure =
        "✗ fails" + (verdict.always() ? " at step " + Formats.whole(verdict.step()) : "");
    return List.of(
        verdict.claim(),
        verdict.always() ? "always" : "finally",
        verdict.holds() ? "✓ holds" : failure,
        verdict.values());
  }

  private Figure figure(int measure, List<double[]> samples) {
    String name = names.get(measure);
    Clock clock = Clock.of(run);
    double[] values = samples.stream().mapToDouble(sample -> sample[measure + 1]).toArray();
    Points curve =
        Points.of(samples, sample -> clock.step() * sample[0], sample -> sample[measure + 1]);
    Mark mark = Plots.finite(values).length > 1 ? Mark.line(Palette.BLUE) : Mark.dots(Palette.BLUE);
    return new Figure(name, clock.axis(), Axis.fitting(name, values, 100))
        .add(mark, curve)
        .caption(Theory.of(run.circuit()).measureFormulas().getOrDefault(name, ""));
  }
}
