package dev.ganglion.report;

import dev.ganglion.engine.Probe;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.Page.Fact;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a comparison adds to the page of a run: the other's output, the difference, the verdict. */
final class ComparisonSection {
  /** The axis is logarithmic, so no difference and an infinite one are drawn at its ends. */
  private static final double LEAST = 1e-17;

  private static final double MOST = 1e17;
  private static final int BUDGET = 1 << 16;

  private final Comparison comparison;
  private final @Nullable Probe output;

  ComparisonSection(Run run, Comparison comparison, Panels panels) {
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
    Lines difference =
        new Lines(
            "Difference",
            Axis.log("absolute difference"),
            marks,
            BUDGET,
            line -> position(line == last ? comparison.maxError() : outputDifference()));
    panels.add(
        Panel.Role.DIFFERENCE,
        difference
            .remark("0 is drawn at " + Text.number(LEAST, 1))
            .level(Mark.dashed(Palette.RED).named("tolerance"), position(comparison.tolerance())));
  }

  private double outputDifference() {
    double largest = 0;
    for (int k = 0; output != null && k < output.size(); k++) {
      largest = Math.max(largest, Math.abs(output.get(k) - comparison.referenceOutput(k)));
    }
    return largest;
  }

  private static double position(double difference) {
    return Math.log10(difference < MOST ? Math.max(difference, LEAST) : MOST);
  }

  String kind() {
    return "against " + comparison.referenceName();
  }

  List<Fact> facts() {
    List<Fact> facts = new ArrayList<>();
    facts.add(
        new Fact(
            "within " + Text.number(comparison.tolerance(), 3),
            comparison.firstMismatch().isEmpty() ? "they agree" : "they differ"));
    facts.add(new Fact("largest difference", Text.number(comparison.maxError(), 2)));
    comparison
        .labelAgreement()
        .ifPresent(
            same ->
                facts.add(
                    new Fact("same label", Text.number(Math.floor(1e5 * same) / 1e3, 6) + "%")));
    return facts;
  }

  void addVerdict(Page page) {
    comparison
        .firstMismatch()
        .ifPresent(
            first ->
                page.paragraph(
                    "They first differ at step %s, where %s is %s in the circuit and %s in %s."
                        .formatted(
                            Text.whole(first.step()),
                            first.name(),
                            first.circuit(),
                            first.reference(),
                            comparison.referenceName())));
  }
}
