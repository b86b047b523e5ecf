package dev.ganglion.report;

import dev.ganglion.engine.Probe;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Page;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.timeline.Lines;
import dev.ganglion.report.internal.timeline.Panels;
import dev.ganglion.report.internal.timeline.Recording;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What a comparison adds to the page of a run: the other's output, the difference, the verdict. */
final class ComparisonSection {
  /** The axis is logarithmic, so no difference and an infinite one are drawn at its ends. */
  private static final double LEAST = 1e-17;

  private static final double MOST = 1e17;
  private static final int BUDGET = 1 << 16;

  private final Comparison comparison;
  private final @Nullable Probe output;

  ComparisonSection(Run run, Comparison comparison, Panels panels, Recording recording) {
    this.comparison = comparison;
    output = run.circuit().output().map(run.simulation()::probe).orElse(null);
    List<Mark> marks = new ArrayList<>();
    if (output != null) {
      panels.addOutput(
          "Output of " + comparison.referenceName(), output, comparison::referenceOutput);
      marks.add(Mark.line(Palette.of(2)).named("in the output"));
    }
    marks.add(Mark.line(Palette.INK).named("largest so far, weights included"));
    int last = marks.size() - 1;
    IntToDoubleFunction values =
        line -> position(line == last ? comparison.maxError() : outputDifference());
    Lines difference =
        new Lines("Difference", Axis.log("absolute difference"), marks, BUDGET, values);
    difference.remark("0 is drawn at " + Formats.number(LEAST, 1));
    difference.level(Mark.dashed(Palette.RED).named("tolerance"), position(comparison.tolerance()));
    recording.add(Recording.Role.DIFFERENCE, difference);
  }

  private double outputDifference() {
    double largest = 0;
    for (int k = 0; output != null && k < output.size(); k++) {
      double expected = comparison.referenceOutput(k); // NaN if the other side gives none.
      largest =
          Double.isNaN(expected) ? largest : Math.max(largest, Math.abs(output.get(k) - expected));
    }
    return largest;
  }

  private static double position(double difference) {
    return Math.log10(difference < MOST ? Math.max(difference, LEAST) : MOST);
  }

  String kind() {
    return "against " + comparison.referenceName();
  }

  void addVerdict(Page page) {
    Comparison.Difference first = comparison.firstMismatch().orElse(null);
    String within = "within " + Formats.number(comparison.tolerance(), 3);
    page.fact(within, first == null ? "they agree" : "they differ");
    page.fact("largest difference", Formats.number(comparison.maxError(), 2));
    comparison.labelAgreement().stream()
        .mapToObj(same -> Formats.number(Math.floor(1e5 * same) / 1e3, 6) + "%")
        .forEach(share -> page.fact("same label", share));
    if (first != null) {
      page.paragraph(
          "They first differ at step %s, where %s is %s in the circuit and %s in %s."
              .formatted(
                  Formats.whole(first.step()),
                  first.name(),
                  first.circuit(),
                  first.reference(),
                  comparison.referenceName()));
    }
  }
}
