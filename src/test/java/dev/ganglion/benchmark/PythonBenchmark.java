package dev.ganglion.benchmark;

import dev.ganglion.Python;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import java.io.IOException;

/** What Python adds to the cost of a simulation. The script src/bench/python.py takes the times. */
public final class PythonBenchmark {
  private PythonBenchmark() {}

  /** Starts the script. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Python python =
        Python.with("jpype, numpy")
            .orElseThrow(() -> new IOException("no Python has JPype and NumPy"));
    System.exit(python.process("src/bench/python.py").inheritIO().start().waitFor());
  }

  /** The same work in Java alone: starts a circuit, and keeps each step's label and outputs. */
  public static double[] inJava(String name, double[] signal) {
    Circuit circuit = Circuit.shipped(name);
    Simulation simulation = Simulation.of(circuit, 0);
    Probe output = simulation.probe(circuit.output().orElseThrow());
    double[] table = new double[signal.length * (1 + output.size())];
    int at = 0;
    for (double sample : signal) {
      simulation.step(sample);
      table[at++] = simulation.label();
      for (int k = 0; k < output.size(); k++) {
        table[at++] = output.get(k);
      }
    }
    return table;
  }
}
