package dev.ganglion.experiment;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.internal.theory.Reference;
import dev.ganglion.internal.Message;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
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
  private final boolean relative;
  private @Nullable Difference worstOutput;
  private @Nullable Difference worstWeight;
  private @Nullable Difference firstMismatch;
  private long sameLabels;

  /**
   * Watches a run that has not started.
   *
   * @param relative whether the tolerance grows with the largest value of a population or group
   * @hidden
   */
  public Comparison(Run run, Reference reference, double tolerance, boolean relative) {
    this.relative = relative;
    this.run = run;
    this.reference = reference;
    this.tolerance = tolerance;
    sample = new double[run.circuit().inputWidth()];
    run.accompany(this);
  }

  /** Watches a run that has not started, beside the closed form that its circuit names. */
  public static Comparison withClosedForm(Run run, double tolerance) {
    return new Comparison(run, Reference.closedForm(run.simulation()), tolerance, false);
  }

  /** Watches a run that has not started, beside another simulation. */
  public static Comparison with(
      Run run, Simulation other, double tolerance, Consumer<String> notices) {
    return new Comparison(
        run, Reference.circuit(run.simulation(), other, notices), tolerance, false);
  }

  /**
   * The tolerance that the user asks for, or else the circuit's, or else 1e-7.
   *
   * @hidden
   */
  public static double tolerance(Circuit circuit, @Nullable Double asked) {
    if (asked != null && !(asked >= 0 && Double.isFinite(asked))) {
      throw Message.of(
              "%s must be a number of 0 or more, not %s", Message.setting("tolerance"), asked)
          .error();
    }
    return asked != null ? asked : Theory.of(circuit).tolerance().orElse(1e-7);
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
    for (Reference.Pair pair : reference.pairs()) {
      double[] theirs = pair.theirs().get();
      double[] ours = pair.ours().get();
      int worst = -1;
      double largest = -1;
      for (int k = 0; k < theirs.length; k++) {
        if (distance(ours[k], theirs[k]) > largest) {
          largest = distance(ours[k], theirs[k]);
          worst = k;
        }
      }
      Difference before = pair.weights() ? worstWeight : worstOutput;
      boolean fails = firstMismatch == null && largest > tolerance * scale(ours);
      if (worst >= 0 && (fails || before == null || largest > before.size())) {
        Difference now =
            new Difference(run.step(), pair.names().apply(worst), ours[worst], theirs[worst]);
        firstMismatch = fails ? now : firstMismatch;
        Difference larger = before == null || largest > before.size() ? now : before;
        worstWeight = pair.weights() ? larger : worstWeight;
        worstOutput = pair.weights() ? worstOutput : larger;
      }
    }
    IntSupplier label = reference.label();
    if (label != null && run.simulation().label() == label.getAsInt()) {
      sameLabels++;
    }
  }

  private double scale(double[] values) {
    return relative ? Arrays.stream(values).map(Math::abs).reduce(1, Math::max) : 1;
  }

  private static double distance(double circuit, double reference) {
    return Double.isNaN(reference) ? Double.POSITIVE_INFINITY : Math.abs(circuit - reference);
  }

  /** What the circuit is compared with. */
  public String referenceName() {
    return reference.name();
  }

  /** The reference's value for one output neuron after the latest step; NaN if it has none. */
  public double referenceOutput(int neuron) {
    return reference.output().applyAsDouble(neuron);
  }

  /** Where the reference says that populations settle in the latest step, the output among them. */
  public Map<String, double[]> referenceFixedPoint() {
    Map<String, double[]> values = new HashMap<>(reference.fixedPoint().get());
    values.replaceAll((name, live) -> live.clone());
    double[] output = IntStream.range(0, run.states()).mapToDouble(this::referenceOutput).toArray();
    if (Arrays.stream(output).noneMatch(Double::isNaN)) {
      run.circuit().output().ifPresent(name -> values.put(name, output));
    }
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
    return reference.label() != null && steps > 0
        ? OptionalDouble.of((double) sameLabels / (double) steps)
        : OptionalDouble.empty();
  }
}
