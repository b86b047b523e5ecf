package dev.ganglion.signal.internal;

import dev.ganglion.internal.Message;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives each row of a file its time since the first, from its time stamp or else its place. */
public final class Clock {
  private static final int TICKS_OUT_OF_ORDER = 5;

  /**
   * How time stamps advance, in their own unit. All are NaN if they never do.
   *
   * @param step from one row to the next, on average and without gaps
   * @param tick from one stamp to the next that differs, as several rows may share one
   * @param spread the range of the middle half of the ticks
   */
  public record Pace(double step, double tick, double spread) {
    public static Pace of(double... stamps) {
      List<double[]> jumps = new ArrayList<>(); // Each is a time and a number of rows.
      int from = 0;
      for (int row = 1; row < stamps.length; row++) {
        if (stamps[row] > stamps[from]) {
          double jump = denoised(stamps[row] - stamps[from], 2 * Math.ulp(stamps[row]));
          jumps.add(new double[] {jump, row - from});
        }
        from = stamps[row] == stamps[from] || Double.isNaN(stamps[row]) ? from : row;
      }
      double[] ticks = jumps.stream().mapToDouble(jump -> jump[0]).sorted().toArray();
      if (ticks.length == 0) {
        return new Pace(Double.NaN, Double.NaN, Double.NaN);
      }
      int last = ticks.length - 1;
      double tick = ticks[last / 2];
      double spread = ticks[3 * last / 4] - ticks[last / 4];
      if (last > 0 && jumps.get(0)[1] < jumps.get(1)[1] && jumps.get(0)[0] < 2 * tick) {
        jumps.remove(0); // The file may start amid the rows that share a stamp.
      }
      jumps.removeIf(jump -> jump[0] > tick + slack(tick, spread) && jumps.size() > 1);
      double time = jumps.stream().mapToDouble(jump -> jump[0]).sum();
      return new Pace(time / jumps.stream().mapToDouble(jump -> jump[1]).sum(), tick, spread);
    }

    /** How late a stamp may be without a gap. */
    private static double slack(double tick, double spread) {
      return tick / 2 + 2 * spread;
    }
  }

  /** Samples per second, or NaN. */
  final double rate;

  /** When the current row starts and ends, in seconds; NaN without a rate. */
  double start = Double.NaN;

  double end = Double.NaN;

  private final Pace pace;
  private final double unitsPerSecond;
  private long place = -1;
  private long rowsSinceStamp;
  private double first = Double.NaN;
  private double last = Double.NaN;
  private double origin;
  private double elapsed;
  private boolean toldOfGap;
  private boolean toldOfRestart;

  /** A clock that counts rows at a rate, which may be NaN, and adds those that gaps leave out. */
  public static Clock counting(double rate, Pace pace) {
    return new Clock(rate, pace, Double.NaN);
  }

  /** A clock that takes its times from stamps of a known unit. */
  public static Clock stamped(double unitsPerSecond, Pace pace) {
    return new Clock(roundedRate(unitsPerSecond / pace.step()), pace, unitsPerSecond);
  }

  /** Keeps six digits of a fast rate, or of a slow one's period. */
  public static double roundedRate(double rate) {
    return rate < 1 ? 1 / rounded(1 / rate) : rounded(rate);
  }

  private Clock(double rate, Pace pace, double unitsPerSecond) {
    this.rate = rate;
    this.pace = pace;
    this.unitsPerSecond = unitsPerSecond;
    elapsed = -pace.step();
  }

  /** Rounds off the decimal places that are no larger than the noise of the arithmetic. */
  public static double denoised(double value, double noise) {
    double scale = Math.pow(10, Math.min(20, Math.floor(-Math.log10(noise))));
    return Math.rint(value * scale) / scale;
  }

  private static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(6)).doubleValue()
        : Double.NaN;
  }

  /** Moves on a row, whose stamp may be NaN. Returns a notice of the first gap or restart. */
  @Nullable Message advance(double stamp, boolean newTrial) {
    place++;
    rowsSinceStamp++;
    Message notice = null;
    if (Double.isFinite(stamp) && stamp != last && pace.step() > 0) {
      notice = follow(stamp, newTrial);
    } else {
      elapsed += pace.step();
    }
    start = (double) place / rate;
    end = (double) (place + 1) / rate;
    double own = elapsed / unitsPerSecond;
    if (Math.abs(own - start) * rate > 1e-9) {
      double noise = Math.max(1e-6 * pace.step(), 2 * Math.ulp(last)) / unitsPerSecond;
      start = denoised(own, noise);
      end = denoised(own + 1 / rate, noise);
    }
    return notice;
  }

  private @Nullable Message follow(double stamp, boolean newTrial) {
    Message notice = null;
    double late = stamp - last - (double) rowsSinceStamp * pace.step();
    if (Double.isNaN(first) || stamp <= first || stamp < last - TICKS_OUT_OF_ORDER * pace.tick()) {
      origin = stamp - (elapsed + pace.step());
      if (stamp < last && !newTrial && !toldOfRestart && unitsPerSecond > 0) {
        toldOfRestart = true;
        notice = Message.of("the time runs back here; seconds count on from the row before");
      }
      first = stamp;
    } else if (late > Pace.slack(pace.tick(), pace.spread())) {
      long missed = Math.round(late / pace.step());
      place += missed;
      if (!toldOfGap) {
        toldOfGap = true;
        notice =
            Message.of(
                "the time has a gap of %s samples%s before this row. Seconds count this gap and any"
                    + " later ones, but the circuit sees the rows as neighbours",
                missed, rate > 0 ? " (" + Cells.of(rounded((double) missed / rate)) + " s)" : "");
      }
    }
    elapsed = Math.max(elapsed, stamp - origin);
    last = stamp;
    rowsSinceStamp = 0;
    return notice;
  }
}
