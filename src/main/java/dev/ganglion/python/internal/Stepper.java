package dev.ganglion.python.internal;

import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * Takes a block of samples through a simulation in one call, as a call from Python costs more than
 * a small circuit's step. Both buffers are NumPy arrays with a row for each step.
 */
public final class Stepper {
  private final Simulation simulation;
  private final Probe[] probes;
  private final boolean labelled;
  private final double[] sample;
  private final DoubleBuffer in;
  private final DoubleBuffer out;

  /** A row of results has the label, which is -1 without an output, and then the probes' values. */
  public Stepper(Simulation simulation, Probe[] probes, ByteBuffer samples, ByteBuffer results) {
    this.simulation = simulation;
    this.probes = probes.clone();
    labelled = simulation.circuit().output().isPresent();
    sample = new double[simulation.circuit().inputWidth()];
    in = samples.order(ByteOrder.nativeOrder()).asDoubleBuffer();
    out = results.order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }

  /** Takes a step with each of the first rows of samples. */
  public void advance(int rows) {
    int read = 0;
    int written = 0;
    for (int row = 0; row < rows; row++) {
      for (int channel = 0; channel < sample.length; channel++) {
        sample[channel] = in.get(read++);
      }
      simulation.step(sample);
      out.put(written++, labelled ? simulation.label() : -1);
      for (Probe probe : probes) {
        for (int k = 0; k < probe.size(); k++) {
          out.put(written++, probe.get(k));
        }
      }
    }
  }
}
