package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.internal.verify.Verifier;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What came of trying to refute a circuit's closed form and claims on many random cases.
 *
 * <pre>{@code
 * Verification result = Verification.of(Circuit.shipped("subspace"), 20, "tau=0.1:0.5");
 * result.counterexample().ifPresent(found -> System.out.println(found.cause()));
 * }</pre>
 *
 * @param cases how many cases were run, the one that failed included
 * @param checked what each case was held to: the closed form, and the text of each claim
 * @param notes what was left unchecked, and why
 * @param counterexample the first case that failed, made as simple as it can be
 * @since 0.2
 */
public record Verification(
    int cases, List<String> checked, List<String> notes, Optional<Counterexample> counterexample) {

  /**
   * A case that refutes the theory.
   *
   * @param seed of the weights, the wiring and the inputs
   * @param inputs their kind, such as {@code test} or {@code white}
   * @param parameters those that were varied, as near to the circuit's own as still fails
   * @param steps the fewest that show the failure
   * @param cause what went wrong, with the step and the values
   */
  public record Counterexample(
      long seed, String inputs, Map<String, Double> parameters, long steps, String cause) {}

  /**
   * Runs so many cases, from the seed 0, on the inputs that the circuit's {@code test} draws or
   * else on values of order 1. It uses every core, and the result does not depend on their number.
   *
   * @param ranges the parameters to draw, each as {@link ParameterRange#parse} reads it
   * @throws InputException if the circuit has nothing to check
   */
  public static Verification of(Circuit circuit, int cases, String... ranges) {
    Verifier verifier = new Verifier(circuit.file());
    verifier.cases = cases;
    verifier.ranges = List.of(ranges).stream().map(ParameterRange::parse).toList();
    return verifier.run();
  }

  /** Whether every case passed. */
  public boolean holds() {
    return counterexample.isEmpty();
  }
}
