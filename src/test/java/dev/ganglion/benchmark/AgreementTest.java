package dev.ganglion.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Simulation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The checks that stand before the benchmark's ratios can fail. */
class AgreementTest {
  private static final double[] VALUES = {-5, -1, 2, 4};

  @ParameterizedTest
  @EnumSource
  void eachNetworkAcceptsRoundingAndRefusesOtherResults(Workload workload) {
    Agreement agreement = workload.agreement;

    assertThat(agrees(agreement, Math::nextUp)).isTrue();
    assertThat(agrees(agreement, x -> 1.2 * x)).as("larger, with the same mean").isFalse();
    assertThat(agrees(agreement, Math::abs)).as("another mean, of the same size").isFalse();
    assertThat(agrees(agreement, x -> 0)).as("nothing happened in one").isFalse();
    assertThat(agrees(agreement, x -> x == 2 ? Double.NaN : x)).as("a NaN").isFalse();
    assertThat(agreement.judge(new double[4], new double[4]).agrees()).as("nor in both").isFalse();
  }

  @Test
  void theSameValuesInOtherNeuronsFailTheCorrelation() {
    assertThat(agrees(new Agreement.Alike(0.01, 0.9), x -> x == 4 ? -1 : x == -1 ? 4 : x))
        .isFalse();
  }

  @Test
  void theFingerprintTellsRunsApart() {
    Circuit song = Circuit.load(Path.of(Workload.SONG.file));
    Simulation simulation = Simulation.of(song, 0);
    String unstarted = Columns.state(simulation).fingerprint();

    simulation.step();

    assertThat(Columns.state(Simulation.of(song, 0)).fingerprint()).isEqualTo(unstarted);
    assertThat(Columns.state(Simulation.of(song, 1)).fingerprint()).isNotEqualTo(unstarted);
    assertThat(Columns.state(simulation).fingerprint()).isNotEqualTo(unstarted);
  }

  private static boolean agrees(Agreement agreement, DoubleUnaryOperator change) {
    return agreement.judge(VALUES, Arrays.stream(VALUES).map(change).toArray()).agrees();
  }
}
