package dev.ganglion.engine;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a step means, in cases small enough to work out on paper. */
class StepTest {
  @ParameterizedTest
  @EnumSource
  void populationsUpdateInTheOrderOfTheirSynapsesAndDelaysStartAtZero(Backend backend) {
    Simulation simulation =
        start(
            backend,
            """
            'populations': {'c': {'neuron': 'instant', 'size': 3, 'drive': 'in'},
                            'b': {'neuron': 'instant', 'drive': '2 * in'},
                            'a': {'neuron': 'input'}},
            'synapses': {'ab': {'from': 'a', 'to': 'b.in'},
                         'bc': {'from': 'b', 'to': 'c.in', 'delay': '2 * i'}}
            """);
    for (double sample : new double[] {1, 2, 3}) {
      simulation.step(sample);
    }
    assertThat(simulation.probe("c").toArray()).containsExactly(6, 2, 0);
  }

  @ParameterizedTest
  @EnumSource
  void theNeuronsOfAPopulationUpdateTogether(Backend backend) {
    Simulation simulation =
        start(
            backend,
            """
            'populations': {'a': {'neuron': 'instant', 'size': 3, 'initial': 'i', 'drive': 'left'}},
            'synapses': {'ring': {'from': 'a', 'to': 'a.left', 'connect': 'j == (i - 1) % 3'}},
            'settle': [{'populations': ['a'], 'iterations': 2}]
            """);
    simulation.step();
    assertThat(simulation.probe("a").toArray()).containsExactly(1, 2, 0);
  }

  @ParameterizedTest
  @EnumSource
  void everyWayToStoreSynapsesGivesTheSameSumsAndMaxima(Backend backend) {
    for (int size : List.of(3, 20, 50)) {
      for (String connect : List.of("all", "others", "one-to-one", "i < j", "0.5")) {
        Simulation simulation =
            start(
                backend,
                """
                'populations': {'x': {'neuron': 'input', 'size': %1$s},
                                'y': {'neuron': 'instant', 'size': %1$s, 'drive': 'sum + top'}},
                'synapses': {
                  's': {'from': 'x', 'to': 'y.sum', 'connect': '%2$s', 'weight': 'normal(0, 1)'},
                  'm': {'from': 'x', 'to': 'y.top', 'connect': '%2$s', 'pool': 'max'}}
                """
                    .formatted(size, connect));
        double[] x = new Random(size).doubles(size, -2, -1).toArray();
        simulation.step(x);

        double[] sums = new double[size];
        simulation.synapses("s").forEach(s -> sums[s.receiver()] += s.weight() * x[s.sender()]);
        double[] tops = new double[size];
        for (Simulation.Synapse s : simulation.synapses("m")) {
          double best = tops[s.receiver()];
          tops[s.receiver()] = best == 0 ? x[s.sender()] : Math.max(best, x[s.sender()]);
        }
        assertThat(simulation.probe("y.sum").toArray()).containsExactly(sums, within(1e-12));
        assertThat(simulation.probe("y.top").toArray()).containsExactly(tops);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void namedRulesChangeAWeightByTheirFormulas(Backend backend) {
    // pre = 3, w = 2, post = 6, and the modulator is 3.
    assertThat(learned(backend, "'rule': 'hebbian', 'rate': 0.5, 'decay': 4")).isEqualTo(7);
    assertThat(learned(backend, "'rule': 'anti-hebbian', 'rate': 0.5")).isEqualTo(11);
    assertThat(learned(backend, "'rule': 'oja', 'rate': 0.5")).isEqualTo(-25);
    assertThat(learned(backend, "'rule': 'three-factor', 'rate': 0.5, 'modulator': 'x'"))
        .isEqualTo(29);
    assertThat(learned(backend, "'formula': 'post.in - pre', 'max': 4.5")).isEqualTo(4.5);
  }

  private static double learned(Backend backend, String rule) {
    Simulation simulation =
        start(
            backend,
            """
            'populations': {'x': {'neuron': 'input'}, 'y': {'neuron': 'instant', 'drive': 'in'}},
            'synapses': {'w': {'from': 'x', 'to': 'y.in', 'weight': 2, 'plasticity': {%s}}}
            """
                .formatted(rule));
    simulation.setLearning(false);
    simulation.step(5);
    simulation.setLearning(true);
    simulation.step(3);
    return simulation.weights("w")[0][0];
  }

  @ParameterizedTest
  @EnumSource
  void eachSpikeArrivesAfterItsOwnSynapsesDelay(Backend backend) {
    Simulation simulation =
        start(
            backend,
            """
            'populations': {'in': {'neuron': 'spike-train', 'spikes': [[1, 0], [2, 0]]},
                            'sum': {'neuron': 'integrator', 'size': 3, 'drive': 'spike * 10^t'}},
            'synapses': {'s': {'from': 'in', 'to': 'sum.spike', 'delay': [[3], [0], [1]]}}
            """);
    assertThat(Runs.advance(simulation, 9).probe("sum").toArray())
        .containsExactly(110_000, 110, 1100);
  }

  @ParameterizedTest
  @EnumSource
  void aHeldVariableStandsStillForEachNeuronsOwnRefractoryTime(Backend backend) {
    for (int size : List.of(4, 40)) {
      Simulation simulation =
          start(
              backend,
              """
              'parameters': {'dt': 1},
              'neuronTypes': {'ramp': {'state': {'v': 0, 'age': 0}, 'update': {'v': 'v + 1', 'age': 'age + 1'},
                'threshold': 'age >= 2', 'reset': {'age': -99}, 'refractory': 'i %% 4', 'hold': ['v']}},
              'populations': {'a': {'neuron': 'ramp', 'size': %s},
                              'kick': {'neuron': 'spike-train', 'spikes': [[3, 0]]}},
              'synapses': {'s': {'from': 'kick', 'to': 'a.v', 'weight': 100}}
              """
                  .formatted(size));

      // All spike in step 1, so those with a time of 3 are still held in step 3.
      assertThat(Runs.advance(simulation, 6).probe("a.v").toArray()).endsWith(106, 106, 105, 4);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anotherPopulationChangesNoRandomNumber(Backend backend) {
    Circuit circuit = TestCircuits.small("izhikevich");
    Circuit larger =
        TestCircuits.edited(
            circuit,
            root -> {
              var others = root.withObject("/populations").deepCopy();
              root.putObject("populations").putObject("a").put("neuron", "poisson").put("rate", 1);
              root.withObject("/populations").setAll(others);
            });
    Simulation with = Runs.advance(Runs.start(larger, backend), 50);
    Simulation without = Runs.advance(Runs.start(circuit, backend), 50);
    Simulation reseeded = Runs.advance(Simulator.of(circuit, backend).start(2), 50);

    assertThat(with.probe("inhibitory.v").toArray())
        .containsExactly(without.probe("inhibitory.v").toArray())
        .isNotEqualTo(reseeded.probe("inhibitory.v").toArray());
  }

  @ParameterizedTest
  @EnumSource
  void aForecastIsWhatTheNextStepWillPredict(Backend backend) {
    Simulation simulation = Runs.advance(Runs.start(FrozenFormatsTest.everything(), backend), 9);
    double[] forecast = simulation.forecast();
    simulation.step(123);
    assertThat(simulation.probe("guess").toArray()).containsExactly(forecast).doesNotContain(0);
  }

  @ParameterizedTest
  @EnumSource
  void aTraceShowsEveryIteration(Backend backend) {
    Simulation simulation =
        start(
            backend,
            """
            'populations': {'a': {'neuron': 'leaky', 'rate': 0.5, 'drive': 8}},
            'settle': [{'populations': ['a'], 'tolerance': 2}]
            """);
    List<Double> seen = new ArrayList<>();
    simulation.trace(new double[0], (block, iteration) -> seen.add(simulation.probe("a").get(0)));

    assertThat(seen).containsExactly(0.0, 4.0, 6.0, 7.0);
    assertThat(simulation.settling().get(0).iterations()).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource
  void aRandomOutputOrThresholdSeesTheNewState(Backend backend) {
    Simulation simulation =
        start(
            backend,
            """
            'neuronTypes': {'escaping': {'formulas': {'escapes': 'uniform(0, 1) < v'},
                                         'state': {'v': 0}, 'update': {'v': 1}, 'threshold': 'escapes'}},
            'populations': {'cell': {'neuron': 'escaping'},
                            'flip': {'neuron': 'instant', 'drive': '1 - last',
                                     'activation': 'uniform(0, 1) < v'}},
            'synapses': {'self': {'from': 'flip', 'to': 'flip.last'}},
            'settle': [{'populations': ['flip'], 'iterations': 1, 'reset': true}]
            """);
    for (int step = 0; step < 2; step++) {
      simulation.step();
      assertThat(simulation.probe("cell").get(0)).isEqualTo(1);
      assertThat(simulation.probe("flip").get(0)).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBlockWaitsForAnOutputThatReadsADendrite(Backend backend) {
    Simulation simulation =
        start(
            backend,
            """
            'populations': {'a': {'neuron': 'instant', 'drive': 6, 'activation': 'v / (1 + pool)'}},
            'synapses': {'divide': {'from': 'a', 'to': 'a.pool'}},
            'settle': [{'populations': ['a']}]
            """);
    simulation.step();
    assertThat(simulation.probe("a").get(0)).isCloseTo(2, within(1e-8));
  }

  @ParameterizedTest
  @EnumSource
  void aDendriteMayServeARuleAloneOrBeSwitchedOff(Backend backend) {
    Simulation simulation =
        start(
            backend,
            """
            'parameters': {'dt': 1, 'driven': 0},
            'populations': {'x': {'neuron': 'input'}, 'y': {'neuron': 'instant', 'drive': 'in'},
                            'cell': {'neuron': 'lif', 'drive': 'if(driven, in, 0)'}},
            'synapses': {'teacher': {'from': 'x', 'to': 'y.target', 'weight': 5},
                         'current': {'from': 'x', 'to': 'cell.in'},
                         'w': {'from': 'x', 'to': 'y.in',
                               'plasticity': {'formula': 'pre * (post.target - post) / 2'}}}
            """);
    simulation.step(1);
    assertThat(simulation.weights("w")[0][0]).isEqualTo(3);
    assertThat(simulation.probe("cell.v").get(0)).isCloseTo(-65, within(1e-12));
  }

  private static Simulation start(Backend backend, String members) {
    return Runs.start(circuit(members), backend);
  }
}
