package dev.ganglion.closedform;

import java.util.Map;

/** An algorithm that takes a signal one sample at a time. Before the first, the signal is zero. */
public interface ClosedForm {
  /** Takes the next sample, one value a channel. */
  void step(double... sample);

  /** The number of outputs. */
  int size();

  /** An output after the latest sample. */
  double output(int index);

  /** The inferred state: unless the algorithm says otherwise, the first largest output. */
  default int label() {
    int best = 0;
    for (int index = 1; index < size(); index++) {
      if (output(index) > output(best)) {
        best = index;
      }
    }
    return best;
  }

  /** Where the circuit's other populations settle for the latest sample, by name, if it says. */
  default Map<String, double[]> fixedPoint() {
    return Map.of();
  }

  /** A copy of the learned weights by synapse group, one row a receiving neuron. */
  default Map<String, double[][]> weights() {
    return Map.of();
  }
}
