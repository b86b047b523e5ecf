package dev.ganglion.circuit;

import java.util.List;
import java.util.OptionalDouble;

/** One turn in a step's order of updates. */
public sealed interface Stage {
  /** The populations that update in this turn, in order. */
  List<String> populations();

  /** One population updates once. */
  record Update(String population) implements Stage {
    @Override
    public List<String> populations() {
      return List.of(population);
    }
  }

  /**
   * The fast inner loop.
   *
   * @param populations update in this order, each seeing the latest values
   * @param iterations how many rounds it runs; with a tolerance, how many at most
   * @param tolerance the bound on every residual that ends it, if there is one
   * @param reset the populations that start each step from their initial state
   */
  record Settle(
      List<String> populations, int iterations, OptionalDouble tolerance, List<String> reset)
      implements Stage {}
}
