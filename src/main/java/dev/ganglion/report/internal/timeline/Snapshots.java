package dev.ganglion.report.internal.timeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.math3.util.MathArrays;

/** Some numbers at evenly spaced steps, which move apart as a run grows. */
public final class Snapshots {
  static final int FEWEST = 16;

  private final Supplier<double[]> values;
  private final List<double[]> kept = new ArrayList<>();
  private int most;
  private long calls;
  private long stride = 1;

  /** The values are asked for only when they are kept. */
  public Snapshots(int most, Supplier<double[]> values) {
    this.most = most;
    this.values = values;
  }

  /** Call it at every step. The first call takes a snapshot. */
  public void record() {
    if (calls++ % stride == 0) {
      kept.add(values.get());
      thin();
    }
  }

  /** Halves the number of snapshots that it may keep. */
  void shrink() {
    most = Math.max(FEWEST, most / 2);
    thin();
  }

  private void thin() {
    while (kept.size() > most + 1) {
      for (int odd = 1; odd < kept.size(); odd++) {
        kept.remove(odd);
      }
      stride *= 2;
    }
  }

  /** The steps from one snapshot to the next. */
  public long stride() {
    return stride;
  }

  public List<double[]> all() {
    return kept;
  }

  /** For snapshots of running totals: by how much each grew a step, between any two of them. */
  List<double[]> slopes() {
    List<double[]> slopes = new ArrayList<>();
    for (int k = 1; k < kept.size(); k++) {
      double[] slope = MathArrays.ebeSubtract(kept.get(k), kept.get(k - 1));
      slopes.add(MathArrays.scale(1.0 / (double) stride, slope));
    }
    return slopes;
  }
}
