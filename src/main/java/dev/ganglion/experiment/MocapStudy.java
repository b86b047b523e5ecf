package dev.ganglion.experiment;

import dev.ganglion.experiment.internal.paper.MotionCapture;
import java.nio.file.Path;
import java.util.List;

/** Labelled motion capture, each series played once to circuits that start from nothing. */
public final class MocapStudy {
  /** What the directory must hold, and where that comes from. */
  public static final String WHERE_TO_GET = MotionCapture.WHERE_TO_GET;

  private MocapStudy() {}

  /** The series that the study reads from the directory, in the order of their names. */
  public static List<Path> files(Path data) {
    return MotionCapture.files(data);
  }

  /** Runs each series in the directory from the batch's number of initial weights. */
  public static Reproduction run(Batch batch, Path data) {
    return MotionCapture.run(batch, data);
  }
}
