package dev.ganglion.experiment;

import dev.ganglion.engine.Checkpoint;
import dev.ganglion.signal.SignalSource;
import java.util.Arrays;
import java.util.Optional;

/** How far a signal has been read, with a fingerprint by which to know the same signal again. */
final class Bookmark {
  private static final String ATTACHMENT = "bookmark";
  private static final int FIELDS = 4;
  private static final long ODD_MULTIPLIER = 0x9E3779B97F4A7C15L;

  private final boolean generated;
  private long samples;
  private long fingerprint;
  private double[] first = {};
  private boolean varied;
  private boolean ended;

  Bookmark(boolean generated) {
    this.generated = generated;
  }

  static Optional<Bookmark> in(Checkpoint checkpoint) {
    return checkpoint
        .attachment(ATTACHMENT)
        .filter(saved -> saved.length == FIELDS && saved[1] >= 0)
        .map(
            saved -> {
              Bookmark mark = new Bookmark(saved[0] != 0);
              mark.samples = (long) saved[1];
              mark.fingerprint = (long) saved[2] << Integer.SIZE | (long) saved[3];
              return mark;
            });
  }

  Checkpoint attachTo(Checkpoint checkpoint) {
    // A file that was all silence must not be mistaken for the start of the next one.
    boolean telling = varied || !ended;
    double[] fields = {
      generated ? 1 : 0,
      telling ? (double) samples : 0,
      (double) (fingerprint >>> Integer.SIZE),
      (double) Integer.toUnsignedLong((int) fingerprint)
    };
    return checkpoint.with(ATTACHMENT, fields);
  }

  /** Reads the next sample, and moves past it. */
  boolean advance(SignalSource source, double[] sample) {
    if (!source.next(sample)) {
      ended = true;
      return false;
    }
    if (samples++ == 0) {
      first = sample.clone();
    }
    varied = varied || !Arrays.equals(sample, first);
    for (double value : sample) {
      long mixed = (fingerprint + Double.doubleToLongBits(value) + 1) * ODD_MULTIPLIER;
      fingerprint = mixed ^ (mixed >>> Integer.SIZE);
    }
    return true;
  }

  /** Reads as many samples as were marked, and tells whether they are the same ones. */
  boolean marksStartOf(SignalSource source) {
    Bookmark other = new Bookmark(generated);
    double[] sample = new double[source.width()];
    while (other.samples < samples) {
      if (!other.advance(source, sample)) {
        return false;
      }
    }
    return samples > 0 && other.fingerprint == fingerprint;
  }

  boolean isGenerated() {
    return generated;
  }

  long samples() {
    return samples;
  }
}
