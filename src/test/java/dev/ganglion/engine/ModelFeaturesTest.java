package dev.ganglion.engine;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ganglion.circuit.Circuit;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Synapses with state, conditions, backgrounds, lists and starting values. */
class ModelFeaturesTest {
  private static final String EVERY_TEN =
      "'neuronTypes': {'clock': {'threshold': 't % 10 == 0'}, 'store': {'state': {'v': 0, 'u': 0}}}, 'parameters': {'dt': 1},";

  private static double[] after(Circuit circuit, int steps, String probe) {
    return Runs.advance(Simulation.of(circuit, 1), steps).probe(probe).toArray();
  }

  @Test
  void oneWiringFeedsSeveralTargetsAndItsStateMovesWhileLearningIsOff() {
    Circuit circuit =
        circuit(
            EVERY_TEN
                + """
        'populations': {'a': {'neuron': 'clock'}, 'b': {'neuron': 'store'}},
        'synapses': {'s': {'from': 'a', 'to': {'b.v': 'w * x', 'b.u': '-w'}, 'weight': 8, 'state': {'x': 1}, 'onPre': {'x': 'x / 2'}, 'plasticity': {'formula': 1}}}
        """);
    Simulation simulation = Simulation.of(circuit, 1);
    simulation.setLearning(false);
    Runs.advance(simulation, 21);
    assertThat(simulation.probe("b.v").get(0)).isEqualTo(4 + 2 + 1);
    assertThat(simulation.probe("b.u").get(0)).isEqualTo(-24);
    assertThat(simulation.probe("s.x").get(0)).isEqualTo(0.125);
  }

  @Test
  void aDendriteReadsTheSynapsesStateAndBothNeuronsInEveryStep() {
    Circuit nmda =
        circuit(
            EVERY_TEN
                + """
        'populations': {'a': {'neuron': 'clock'}, 'b': {'neuron': 'instant', 'drive': 'current', 'initial': 3}},
        'synapses': {'s': {'from': 'a', 'to': {'b.current': 'g + post.v / 3'}, 'state': {'g': 0}, 'equations': {'g': '-g / 4'}, 'onPre': {'g': 'g + 1'}}}
        """);
    double second = 1 + 1 / 3.0;
    assertThat(after(nmda, 3, "b")[0]).isCloseTo(Math.exp(-0.25) + second / 3, within(1e-14));
  }

  @Test
  void stateThatWaitsForSpikesAgreesWithStateThatMovesInEveryStep() {
    String members =
        EVERY_TEN
            + """
        'populations': {'a': {'neuron': 'poisson', 'rate': 0.1, 'size': 3}, 'b': {'neuron': 'store', 'size': 2}},
        'synapses': {'s': {'from': 'a', 'to': {'b.v': 'x'}, 'constants': {'D': 'uniform(5, 50)'}, 'state': {'x': 0.2}, 'delay': 'i + j',
          'equations': {'x': '(1 - x) / D'}, 'onPre': {'x': 'x / 2'}METHOD}}
        """;
    assertThat(after(circuit(members.replace("METHOD", "")), 200, "b"))
        .containsExactly(
            after(circuit(members.replace("METHOD", ", 'method': 'exponential'")), 200, "b"),
            within(1e-12));
  }

  @Test
  void aSynapseReadsNothingButItsOwnNeurons() {
    assertThatThrownBy(
            () ->
                circuit(
                    EVERY_TEN
                        + """
        'populations': {'a': {'neuron': 'clock'}, 'b': {'neuron': 'store'}, 'c': {'neuron': 'store'}},
        'synapses': {'s': {'from': 'a', 'to': {'b.v': 'w * c.v'}}}
        """))
        .hasMessageContainingAll("synapses.s.to.b.v", "non-local");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100})
  void aRefractoryConditionAllowsOneSpikeForEachCrossing(int size) {
    Circuit circuit =
        circuit(
            """
        'neuronTypes': {'n': {'state': {'v': 0}, 'update': {'v': 'sin(2 * pi * t / 20)'}, 'threshold': 'v > 0.5', 'refractory': 'v > 0'}},
        'parameters': {'dt': 1}, 'populations': {'a': {'neuron': 'n', 'size': %s}, 'b': {'neuron': 'lif', 'drive': 1000, 'refractory': 't < 7'}}
        """
                .formatted(size));
    assertThat(Runs.spikeSteps(Simulation.of(circuit, 1), "a", 50)).containsExactly(2L, 22L, 42L);
    assertThat(Runs.spikeSteps(Simulation.of(circuit, 1), "b", 9)).containsExactly(0L, 7L, 8L);
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 0.15, 2",
    "0.1, 0.25, 3",
    "0.1, 0.35, 4",
    "0.1, 0.45, 5",
    "0.02, 0.29, 15",
    "0.1, 0.3, 3",
    "0.1, 0.349, 3"
  })
  void aRefractoryTimeRoundsToTheNearestStepAndHalvesGoUp(double dt, double time, long steps) {
    Circuit circuit =
        circuit(
            "'parameters': {'dt': %s}, 'populations': {'a': {'neuron': 'lif', 'drive': 1e6, 'refractory': %s}}"
                .formatted(dt, time));
    assertThat(Runs.spikeSteps(Simulation.of(circuit, 1), "a", 20)).startsWith(0L, steps);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 2, 29, 31, 5000})
  void aBackgroundCountHasPoissonsMeanAndVariance(double mean) {
    double[] counts =
        after(
            circuit(
                EVERY_TEN
                    + "'populations': {'a': {'neuron': 'store', 'size': 50000, 'background': {'v': 'poisson(%s)'}}}"
                        .formatted(mean)),
            1,
            "a.v");
    assertThat(StatUtils.mean(counts)).isCloseTo(mean, within(4 * Math.sqrt(mean / counts.length)));
    assertThat(StatUtils.variance(counts)).isCloseTo(mean, withinPercentage(6));
    int mode = (int) mean;
    double expected =
        new org.apache.commons.math3.distribution.PoissonDistribution(mean)
            .cumulativeProbability(mode);
    assertThat(DoubleStream.of(counts).filter(k -> k <= mode).count() / 5e4)
        .isCloseTo(expected, within(0.008));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100})
  void aBackgroundPassesOverHeldNeurons(int size) {
    Circuit circuit =
        circuit(
            "'parameters': {'dt': 1}, 'populations': {'a': {'neuron': 'lif', 'size': %s, 'refractory': 4, 'background': {'v': 100}}}"
                .formatted(size));
    assertThat(Runs.spikeSteps(Simulation.of(circuit, 1), "a", 12)).containsExactly(1L, 6L, 11L);
  }

  @Test
  void anInitialValueReadsFormulasAndOtherInitialValues() {
    String members =
        "'neuronTypes': {'n': {'formulas': {'steady': 'v / 2'}, 'state': {'m': 'steady', 'v': '%s'}}}, 'populations': {'a': {'neuron': 'n', 'size': 2}}";
    assertThat(after(circuit(members.formatted("4 + i")), 0, "a.m")).containsExactly(2, 2.5);
    assertThatThrownBy(() -> circuit(members.formatted("m"))).hasMessageContaining("m -> v -> m");
  }

  @Test
  void aSettleBlockStartsFromAFormula() {
    Circuit circuit =
        circuit(
            """
        'populations': {'x': {'neuron': 'instant', 'drive': 8}, 'y': {'neuron': 'leaky', 'rate': 0.5, 'drive': 0}},
        'synapses': {'s': {'from': 'x', 'to': 'y.cue'}}, 'settle': [{'populations': ['y'], 'iterations': 2, 'start': {'y': 'cue + t'}}]
        """);
    assertThat(after(circuit, 5, "y")).containsExactly(3);
  }

  @Test
  void listsGiveAValueForEachNeuronAndEachListedPair() {
    Circuit circuit =
        circuit(
            """
        'populations': {'x': {'neuron': 'instant', 'size': 3, 'drive': [1, 10, 100], 'shape': [1, 3]}, 'y': {'neuron': 'instant', 'size': 2, 'drive': 'in'}},
        'synapses': {'s': {'from': 'x', 'to': 'y.in', 'connect': [[1, 2], [0, 1], [1, 0]], 'weight': [2, 3, 4], 'delay': [0, 0, 1]}}
        """);
    assertThat(after(circuit, 1, "y")).containsExactly(30, 200);
    assertThat(after(circuit, 2, "y")).containsExactly(30, 204);
    assertThatThrownBy(
            () -> circuit("'populations': {'x': {'neuron': 'instant', 'drive': [1, 2]}}"))
        .hasMessageContainingAll("populations.x.drive", "has 2 numbers");
  }

  @Test
  void aPopulationCanRunOnASlowerClock() {
    assertThat(
            after(
                circuit("'populations': {'a': {'neuron': 'integrator', 'drive': 1, 'every': 3}}"),
                7,
                "a"))
        .containsExactly(3);
  }

  @Test
  void aTypesOwnSettingWinsOverALaterKeyOfTheSameName() {
    Circuit circuit =
        circuit(
            """
        'neuronTypes': {'n': {'constants': {'shape': 0, 'background': 0, 'every': 0}, 'state': {'v': 'shape + background + every'}}},
        'populations': {'a': {'neuron': 'n', 'shape': 1, 'background': 2, 'every': 4}}
        """);
    assertThat(after(circuit, 2, "a")).containsExactly(7);
  }
}
