package dev.ganglion.report.internal.timeline;

import dev.ganglion.experiment.Run;
import dev.ganglion.report.internal.page.Axis;
import java.util.OptionalDouble;

/**
 * How a report tells the time.
 *
 * @param step the length of a step in the label's unit
 */
public record Clock(String label, double step) {
  /** Seconds if the signal has a sample rate, milliseconds if there is a time step, or steps. */
  public static Clock of(Run run) {
    OptionalDouble rate = run.feed().sampleRate();
    Double dt = run.circuit().parameters().get("dt");
    if (rate.isPresent()) {
      return new Clock("time (s)", 1 / rate.getAsDouble());
    }
    return dt != null ? new Clock("time (ms)", dt) : new Clock("step", 1);
  }

  public Axis axis() {
    return step == 1 ? Axis.whole(label) : Axis.linear(label);
  }
}
