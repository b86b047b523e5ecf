package dev.ganglion.closedform;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.signal.Dwell;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Creates the learning algorithms by name, and the oracles that know the true model. */
public final class ClosedForms {
  private static final Map<String, Function<Arguments, ClosedForm>> ALGORITHMS = new TreeMap<>();

  static {
    ALGORITHMS.put("adaptive", Adaptive::new);
    ALGORITHMS.put("biowta", BioWta::new);
    ALGORITHMS.put("autocorrelation", given -> new Autocorrelation(given, false));
    ALGORITHMS.put("autocorrelation-exact", given -> new Autocorrelation(given, true));
    ALGORITHMS.put("oja", Oja::new);
  }

  private ClosedForms() {}

  /**
   * Starts the algorithm that a circuit names under {@code closedForm}. Sizes follow from the
   * weights, and parameters and groups that the algorithm does not use are ignored.
   *
   * @param parameters values under the circuit's parameter names
   * @param weights initial weights by synapse group, one row a receiving neuron; they are copied
   */
  public static ClosedForm create(
      String algorithm, Map<String, Double> parameters, Map<String, double[][]> weights) {
    Function<Arguments, ClosedForm> factory = ALGORITHMS.get(algorithm);
    if (factory == null) {
      throw new InputException(
          "no closed form \""
              + algorithm
              + "\""
              + Suggestions.hint(algorithm, ALGORITHMS.keySet()));
    }
    return factory.apply(new Arguments(algorithm, parameters, weights));
  }

  /**
   * The oracle that filters the signal with each true model's inverse and picks the whitest result.
   * Its outputs are squared cepstral norms, and the smallest wins.
   */
  public static ClosedForm cepstralOracle(double[][] trueWeights, int cepstralOrder, double rate) {
    return new CepstralOracle(trueWeights, cepstralOrder, rate);
  }

  /**
   * The posterior over states given the past, the true weights, the noise's standard deviation and
   * the dwell law. No causal method labels more samples correctly on average.
   */
  public static ClosedForm bayesFilter(double[][] trueWeights, double noise, Dwell dwell) {
    return new BayesFilter(trueWeights, noise, dwell);
  }
}
