package dev.ganglion.engine;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ganglion.circuit.Circuit;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpikingTheoryTest {
  @ParameterizedTest
  @CsvSource({"16, 0, exact", "20, 2, exact", "40, 5, exponential", "25, 2, euler"})
  void anIntegrateAndFireNeuronFiresAtTheRateOfItsFormula(
      double drive, double refractory, String method) {
    double dt = 0.01;
    Circuit circuit =
        circuit(
            """
            'parameters': {'dt': %s}, 'populations': {'cell': {'neuron': 'lif', 'tau': 20,
              'rest': -65, 'threshold': -50, 'drive': %s, 'refractory': %s, 'method': '%s'}}
            """
                .formatted(dt, drive, refractory, method));

    List<Long> spikes = Runs.spikeSteps(Simulation.of(circuit, 1), "cell", 30_000);

    double period = refractory + 20 * Math.log(drive / (drive - 15));
    assertThat((spikes.get(3) - spikes.get(2)) * dt).isCloseTo(period, within(1.5 * dt));
  }

  @Test
  void belowThresholdItIsSilent() {
    Circuit circuit =
        circuit("'parameters': {'dt': 1}, 'populations': {'c': {'neuron': 'lif', 'drive': 14.9}}");
    assertThat(Runs.spikeSteps(Simulation.of(circuit, 1), "c", 2000)).isEmpty();
  }

  @Test
  void aSpikeGivesTheExactPostsynapticPotentialEvenWithALongStep() {
    Circuit circuit =
        circuit(
            """
            'parameters': {'dt': 2},
            'populations': {'in': {'neuron': 'spike-train', 'spikes': [[0, 0]]},
                            'cell': {'neuron': 'lif', 'rest': 0, 'threshold': 99}},
            'synapses': {'s': {'from': 'in', 'to': 'cell.ge', 'weight': 3}}
            """);

    Simulation simulation = Runs.advance(Simulation.of(circuit, 1), 6);

    double expected = 3 * 5.0 / (20 - 5) * (Math.exp(-10 / 20.0) - Math.exp(-10 / 5.0));
    assertThat(simulation.probe("cell.v").get(0)).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(ints = {-80, -15, -1, 0, 1, 15, 80})
  void aPairOfSpikesMovesTheWeightByTheStdpWindow(int lag) {
    Simulation simulation = pair(lag, "'rule': 'stdp', 'potentiation': 0.1, 'depression': 0.2");

    double time = lag * 0.5;
    double change = lag >= 0 ? 0.1 * Math.exp(-time / 10) : -0.2 * Math.exp(time / 30);
    assertThat(simulation.weights("w")[0][0]).isCloseTo(1 + change, within(1e-12));
  }

  @Test
  void stdpKeepsToItsBounds() {
    String rule = "'rule': 'stdp', 'potentiation': 9, 'depression': 9, 'min': 0.5, 'max': 2";
    assertThat(pair(2, rule).weights("w")[0][0]).isEqualTo(2);
    assertThat(pair(-2, rule).weights("w")[0][0]).isEqualTo(0.5);
  }

  @Test
  void aLateRewardActsThroughTheEligibilityTrace() {
    String rule =
        "'rule': 'three-factor-stdp', 'rate': 0.3, 'modulator': 'reward', 'tauEligibility': 100";

    double eligibility = Math.exp(-10 * 0.5 / 10) * Math.exp(-(250 - 110) * 0.5 / 100);
    assertThat(pair(10, rule).weights("w")[0][0]).isCloseTo(1 + 0.3 * eligibility, within(1e-12));
  }

  /** A spike that arrives at step 100, one of the receiver some steps later, a reward at 250. */
  private static Simulation pair(int lag, String rule) {
    Circuit circuit =
        circuit(
            """
            'parameters': {'dt': 0.5},
            'neuronTypes': {'timed': {'state': {'v': 0}, 'threshold': 't == 100 + %s'}},
            'populations': {'pre': {'neuron': 'spike-train', 'spikes': [[97, 0]]},
                            'post': {'neuron': 'timed'},
                            'reward': {'neuron': 'instant', 'drive': 't == 250'}},
            'synapses': {'w': {'from': 'pre', 'to': 'post.v', 'delay': 3,
                               'plasticity': {%s, 'tauPre': 10, 'tauPost': 30}}}
            """
                .formatted(lag, rule));
    return Runs.advance(Runs.start(circuit, Backend.INTERPRETED), 300);
  }

  @Test
  void poissonCountsHaveThePoissonDistribution() {
    Circuit circuit =
        circuit(
            """
            'parameters': {'dt': 0.1},
            'populations': {'source': {'neuron': 'poisson', 'size': 4000, 'rate': 0.02},
                            'count': {'neuron': 'integrator', 'size': 4000, 'drive': 'spikes'}},
            'synapses': {'s': {'from': 'source', 'to': 'count.spikes', 'connect': 'one-to-one'}}
            """);

    double[] counts = Runs.advance(Simulation.of(circuit, 1), 2000).probe("count").toArray();

    PoissonDistribution poisson = new PoissonDistribution(0.02 * 0.1 * 2000);
    long[] observed = new long[11];
    Arrays.stream(counts).forEach(count -> observed[(int) Math.min(count, 10)]++);
    double[] expected = new double[11];
    Arrays.setAll(
        expected, k -> k < 10 ? poisson.probability(k) : 1 - poisson.cumulativeProbability(9));
    assertThat(new ChiSquareTest().chiSquareTest(expected, observed)).isGreaterThan(0.01);
  }

  @Test
  void noiseGivesTheVarianceOfAnOrnsteinUhlenbeckProcess() {
    Circuit circuit =
        circuit(
            """
            'parameters': {'dt': 0.1}, 'populations':
              {'cell': {'neuron': 'lif', 'size': 3000, 'tau': 10, 'threshold': 99, 'noise': 0.5}}
            """);

    double[] potentials = Runs.advance(Simulation.of(circuit, 1), 400).probe("cell.v").toArray();

    assertThat(StatUtils.variance(potentials)).isCloseTo(0.5 * 0.5 * 10 / 2, withinPercentage(8));
  }

  @Test
  void cubaFiresAtItsKnownRate() {
    Simulation simulation = Runs.advance(Simulation.of(Circuit.shipped("cuba"), 1), 10_000);
    long spikes = simulation.spikeCounts().values().stream().mapToLong(count -> count).sum();
    assertThat(spikes / 4000.0).isBetween(5.0, 6.5);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void rewardStrengthensTheRewardedNeuronAndWeakensThePunishedOne(long seed) {
    Simulation simulation = Simulation.of(Circuit.shipped("reward-stdp"), seed);
    double[][] before = simulation.weights("w");

    double[][] after = Runs.advance(simulation, 100_000).weights("w");

    assertThat(StatUtils.mean(after[0])).isGreaterThan(1.5 * StatUtils.mean(before[0]));
    assertThat(StatUtils.mean(after[1])).isLessThan(StatUtils.mean(before[1]));
  }
}
