package dev.ganglion.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.assertj.core.data.Offset;

/** The inner dynamics of the shipped BioWTA circuits against the softmax. */
class WinnerTakeAllTest {
  private static final Offset<Double> AGREEMENT = within(1e-7);

  @Provide
  Arbitrary<double[]> costs() {
    return Arbitraries.oneOf(
            Arbitraries.doubles().between(0, 50).ofScale(4),
            Arbitraries.doubles().between(49.9, 50).ofScale(4))
        .array(double[].class)
        .ofMinSize(2)
        .ofMaxSize(16);
  }

  @Provide
  Arbitrary<Double> temperatures() {
    return Arbitraries.doubles().between(-2, 2).map(exponent -> Math.pow(10, exponent));
  }

  @Property(seed = "1", tries = 150)
  void theCircuitSettlesOnTheSoftmax(
      @ForAll("costs") double[] costs,
      @ForAll("temperatures") double temperature,
      @ForAll @DoubleRange(min = 0.5, max = 1) double descentRate,
      @ForAll @DoubleRange(min = 0.2, max = 1) double ascentRate,
      @ForAll @DoubleRange(min = -20, max = 20) double potential,
      @ForAll @DoubleRange(min = -20, max = 20) double feedback) {
    Circuit circuit =
        TestCircuits.edited(
            posed("biowta", costs, temperature)
                .with(Map.of("descentRate", descentRate, "ascentRate", ascentRate)),
            root -> {
              root.withObject("/populations/z").put("initial", potential + " + normal(0, 3)");
              root.withObject("/populations/n").put("initial", feedback);
            });
    assertIsSoftmax(settled(circuit), costs, temperature);
  }

  @Property(seed = "2", tries = 60)
  void soDoesTheCircuitInThePapersOwnVariables(
      @ForAll("costs") double[] costs,
      @ForAll("temperatures") double temperature,
      @ForAll @DoubleRange(min = 1, max = 8) double descentRate,
      @ForAll @DoubleRange(min = 0.3, max = 1) double ascentRate,
      @ForAll @DoubleRange(min = 0, max = 2) double activity,
      @ForAll @DoubleRange(min = -5, max = 5) double feedback) {
    Circuit circuit =
        TestCircuits.edited(
            posed("biowta-literal", costs, temperature)
                .with(Map.of("descentRate", descentRate, "ascentRate", ascentRate)),
            root -> {
              root.withObject("/neuronTypes/descent/state")
                  .put("v", "uniform(0, " + activity + ")");
              root.withObject("/populations/n").put("initial", feedback);
            });
    assertIsSoftmax(settled(circuit), costs, temperature);
  }

  @Property(seed = "3", tries = 40)
  void spikeRatesApproachTheSoftmaxAsTicksGrow(
      @ForAll("costs") double[] costs, @ForAll("temperatures") double temperature) {
    double[] softmax = softmax(costs, temperature);
    for (int ticks : List.of(100, 1000, 10_000)) {
      double[] rates = settled(posed("biowta-spiking", costs, temperature).with("ticks", ticks));
      // Each competitor is less than a spike off, and so is the interneuron for each of them.
      assertThat(rates).containsExactly(softmax, within((costs.length + 1.0) / ticks));
    }
  }

  @Property(seed = "4", tries = 24)
  void relabellingTheModelsRelabelsTheOutput(
      @ForAll("learners") String name,
      @ForAll @IntRange(min = 2, max = 5) int models,
      @ForAll long seed) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, models).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    Simulator simulator =
        Simulator.of(Circuit.shipped(name).with("models", models), Backend.INTERPRETED);
    Simulation original = simulator.start(seed);
    Simulation relabelled = simulator.start(seed);
    double[][] weights = original.weights("w");
    relabelled.setWeights("w", order.stream().map(k -> weights[k]).toArray(double[][]::new));

    for (int step = 0; step < 100; step++) {
      double[] z = Runs.advance(original, 1).probe("z").toArray();
      assertThat(Runs.advance(relabelled, 1).probe("z").toArray())
          .containsExactly(order.stream().mapToDouble(k -> z[k]).toArray(), AGREEMENT);
    }
  }

  @Provide
  Arbitrary<String> learners() {
    return Arbitraries.of("biowta", "biowta-literal", "autocorrelation");
  }

  /** With no past yet, a sample of 1 gives each model the error that its synapse weighs. */
  private static Circuit posed(String name, double[] costs, double temperature) {
    return TestCircuits.edited(
        Circuit.shipped(name)
            .with(Map.of("models", (double) costs.length, "temperature", temperature)),
        root -> {
          ArrayNode weights = root.withObject("/synapses/signal").putArray("weight");
          Arrays.stream(costs).forEach(cost -> weights.addArray().add(Math.sqrt(2 * cost)));
        });
  }

  private static double[] settled(Circuit circuit) {
    Simulation simulation = Runs.start(circuit, Backend.INTERPRETED);
    simulation.step(1);
    return simulation.probe("z").toArray();
  }

  private static void assertIsSoftmax(double[] z, double[] costs, double temperature) {
    assertThat(z).containsExactly(softmax(costs, temperature), AGREEMENT);
    assertThat(Arrays.stream(z).min().orElseThrow()).isNotNegative();
    assertThat(Arrays.stream(z).sum()).isCloseTo(1, AGREEMENT);
  }

  private static double[] softmax(double[] costs, double temperature) {
    return Arrays.stream(costs)
        .map(own -> 1 / Arrays.stream(costs).map(c -> Math.exp((own - c) / temperature)).sum())
        .toArray();
  }
}
