package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.metrics.Curve;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Palette;
import java.util.List;

/** The score in a moving window, which the scorer records itself. */
record RollingScore(Scorer scorer) implements Track {
  @Override
  public void record() {}

  @Override
  public boolean isTelling() {
    return scorer.rolling().values().size() > 1;
  }

  @Override
  public ObjectNode json(long firstStep) {
    Curve curve = scorer.rolling();
    List<double[]> scores = List.of(curve.values().stream().mapToDouble(v -> v).toArray());
    List<Mark> marks = List.of(Mark.line(Palette.INK).named("score"));
    long start = firstStep + Scorer.WINDOW / 2;
    return Lines.known("Rolling score", Axis.SCORE, marks, start, curve.step(), scores)
        .put("remark", "in windows of " + Formats.count(Scorer.WINDOW, "sample"));
  }
}
