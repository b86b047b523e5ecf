package dev.ganglion.experiment;

import dev.ganglion.experiment.internal.paper.Vowels;
import java.nio.file.Path;
import java.util.List;

/** The paper's test on spliced recordings of five sung vowels. */
public final class VowelStudy {
  /** What the directory must hold, and where that comes from. */
  public static final String WHERE_TO_GET = Vowels.WHERE_TO_GET;

  private VowelStudy() {}

  /** The recordings that the study reads from the directory. */
  public static List<Path> files(Path voices) {
    return Vowels.files(voices);
  }

  /** Runs the batch's number of signals for each pair of the vowels in the directory. */
  public static Reproduction run(Batch batch, Path voices) {
    return Vowels.run(batch, voices);
  }
}
