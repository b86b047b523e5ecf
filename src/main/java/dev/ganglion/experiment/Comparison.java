package dev.ganglion.experiment;

import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives a run's samples to a closed form or a second circuit, and keeps how far the two differ. */
public final class Comparison implements Run.Observer {
  /** One value at one step, such as {@code z[1]}, in the circuit and in the reference. */
  public record Difference(long step, String name, double circuit, double reference) {
    /** How far apart they are. A reference that is not a number is infinitely far off. */
    public double size() {
      return distance(circuit, reference);
    }
  }

  private final Run run;
  private final Reference reference;
  private final double tolerance;
  private final double[] sample;
  private double[] referenceOutputs = {};
  private @Nullable Difference worstOutput;
  private @Nullable Difference worstWeight;
  private @Nullable Difference firstMismatch;
  private long sameLabels;

  private Comparison(Run run, Reference reference, double tolerance) {
    this.run = run;
    this.reference = reference;
    this.tolerance = tolerance;
    sample = new double[run.circuit().inputWidth()];
    run.accompany(this);
  }

  /** Watches a run that has not started, beside the closed form that its circuit names. */
  public static Comparison withClosedForm(Run run, double tolerance) {
    return new Comparison(run, Reference.closedForm(run.simulation()), tolerance);
  }

  /** Watches a run that has not started, beside another simulation. */
  public static Comparison with(
      Run run, Simulation other, double tolerance, Consumer<String> notices) {
    return new Comparison(run, Reference.circuit(run.simulation(), other, notices), tolerance);
  }

  /** Refuses a circuit whose closed form is unknown, or lacks a parameter or weights. */
  public static void checkClosedForm(Simulation simulation) {
    if (simulation.circuit().closedForm().isPresent()) {
      Reference.closedForm(simulation);
    }
  }

  @Override
  public void stepped() {
    Arrays.setAll(sample, run::sample);
    reference.step().accept(sample);
    List<double[]> outputs = reference.outputs().theirs().get();
    referenceOutputs = outputs.get(0);
    worstOutput = worst(reference.outputs().ours(), outputs, worstOutput);
    worstWeight =
        worst(reference.weights().ours(), reference.weights().theirs().get(), worstWeight);
    if (run.states() > 0 && run.simulation().label() == reference.label().getAsInt()) {
      sameLabels++;
    }
  }

  private @Nullable Difference worst(
      List<Probe> probes, List<double[]> values, @Nullable Difference soFar) {
    Difference worst = soFar;
    for (int part = 0; part < probes.size(); part++) {
      Probe probe = probes.get(part);
      double[] theirs = values.get(part);
      for (int k = 0; k < theirs.length; k++) {
        double ours = probe.get(k);
        if (worst == null || distance(ours, theirs[k]) > worst.size()) {
          worst = new Difference(run.step(), probe.name(k), ours, theirs[k]);
        }
      }
    }
    if (firstMismatch == null && worst != null && worst.size() > tolerance) {
      firstMismatch = worst;
    }
    return worst;
  }

  private static double distance(double circuit, double reference) {
    return Double.isNaN(reference) ? Double.POSITIVE_INFINITY : Math.abs(circuit - reference);
  }

  /** What the circuit is compared with. */
  public String referenceName() {
    return reference.name();
  }

  /** The reference's value for one output neuron after the latest step. */
  public double referenceOutput(int neuron) {
    return referenceOutputs[neuron];
  }

  /** Where the reference says that populations settle in the latest step, the output among them. */
  public Map<String, double[]> referenceFixedPoint() {
    Map<String, double[]> values = new HashMap<>(reference.fixedPoint().get());
    run.circuit().output().ifPresent(name -> values.put(name, referenceOutputs.clone()));
    return values;
  }

  /** The largest difference that counts as agreement. */
  public double tolerance() {
    return tolerance;
  }

  /** The largest difference in an output at any step. */
  public Optional<Difference> worstOutput() {
    return Optional.ofNullable(worstOutput);
  }

  /** The largest difference in a learned weight at any step, if both have such weights. */
  public Optional<Difference> worstWeight() {
    return Optional.ofNullable(worstWeight);
  }

  /** The size of the larger of the two. */
  public double maxError() {
    return Math.max(
        worstOutput().map(Difference::size).orElse(0.0),
        worstWeight().map(Difference::size).orElse(0.0));
  }

  /** The first difference past the tolerance. The two agree if there is none. */
  public Optional<Difference> firstMismatch() {
    return Optional.ofNullable(firstMismatch);
  }

  /** The fraction of steps with the same label, if the circuits have labels. */
  public OptionalDouble labelAgreement() {
    long steps = run.stepsTaken();
    return run.states() > 0 && steps > 0
        ? OptionalDouble.of((double) sameLabels / (double) steps)
        : OptionalDouble.empty();
  }
}
