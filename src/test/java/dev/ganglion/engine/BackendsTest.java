package dev.ganglion.engine;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.ganglion.RandomCircuits;
import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.internal.lowering.Strategy;
import dev.ganglion.engine.internal.program.JavaSource;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BackendsTest {
  static List<String> shipped() {
    return Circuit.shippedNames();
  }

  @Property(seed = "1", tries = 80)
  void theyAgreeBitForBitOnRandomCircuits(@ForAll long seed) {
    assertAgreement(RandomCircuits.of(seed), 25);
  }

  @Property(seed = "2", tries = 60)
  void unrolledLoopedAndVectorisedCodeAgree(@ForAll long seed) {
    Circuit circuit = RandomCircuits.of(seed);
    List<Map<String, Object>> results = new ArrayList<>();
    for (Strategy strategy :
        List.of(
            Strategy.of(circuit, 1),
            new Strategy(1, Integer.MAX_VALUE, Map.of(), false, false),
            new Strategy(1, 2, Map.of(), false, false))) {
      results.add(
          Runs.visible(
              Runs.advance(new Simulator(circuit, Backend.INTERPRETED, 1, strategy).start(1), 12)));
    }
    // A sum that is 0 may be -0 in unrolled code, which is the same number.
    UnaryOperator<Object> numbers = values -> values.toString().replaceAll("-0\\.0(?!\\d)", "0.0");
    results
        .get(0)
        .forEach(
            (name, values) ->
                assertThat(results)
                    .as(name)
                    .extracting(each -> numbers.apply(each.get(name)))
                    .containsOnly(numbers.apply(values)));
  }

  @Property(seed = "3", tries = 12)
  void theNumberOfThreadsChangesNoBit(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 4) int threads) {
    Circuit circuit = RandomCircuits.large(seed);
    Simulator shared = alwaysSharing(circuit, threads);
    Simulation alone = Runs.advance(Simulation.of(circuit, 1), 10);
    Simulation resumed = shared.resume(alone.checkpoint());
    assertThat(JavaSource.kernel(shared.program.step(), false)).contains("k.crew");
    assertThat(Runs.visible(Runs.advance(alone, 10)))
        .as(circuit::toJson)
        .isEqualTo(Runs.visible(Runs.advance(shared.start(1), 20)))
        .isEqualTo(Runs.visible(Runs.advance(resumed, 10)));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 32, 33, 100})
  void bothBranchesOfAnIfDrawAtAnySize(int size) {
    String members =
        "'populations': {'a': {'neuron': 'instant', 'size': " + size + ", 'drive': '%s'}}";
    double[] all =
        Runs.advance(Simulation.of(circuit(members.formatted("normal(0, 1)")), 1), 2)
            .probe("a")
            .toArray();
    all[0] = 0;
    assertThat(
            Runs.advance(
                    Simulation.of(circuit(members.formatted("if(i == 0, 0, normal(0, 1))")), 1), 2)
                .probe("a")
                .toArray())
        .isEqualTo(all);
  }

  @ParameterizedTest
  @ValueSource(strings = {"normal(1, 2 + t)", "poisson(t / 10)"})
  void threadsMakeTheDrawsOfAPlainLoop(String draw) {
    Circuit circuit =
        circuit(
            "'populations': {'a': {'neuron': 'integrator', 'size': 4100, 'drive': '"
                + draw
                + "'}}");
    double[] plain =
        Runs.advance(Runs.start(circuit, Backend.INTERPRETED), 400).probe("a").toArray();
    for (int threads : List.of(1, 2, 7)) {
      assertThat(Runs.advance(alwaysSharing(circuit, threads).start(1), 400).probe("a").toArray())
          .isEqualTo(plain);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", 'formula': 0"})
  void aTraceThatIsKeptForEachNeuronEqualsOneForEachSynapse(String clocked) {
    String members =
        """
        'parameters': {'dt': 1}, 'populations': {'a': {'neuron': 'poisson', 'size': 9, 'rate': 0.1}, 'b': {'neuron': 'poisson', 'size': 7, 'rate': '0.2 + 0 * in'}},
        'synapses': {'s': {'from': 'a', 'to': 'b.in', 'connect': 0.5, 'delay': 2, 'plasticity': {'traces': {'x': {'tau': 5}, 'y': {'tau': 9}},
          'onPre': {'w': 'w - y * x', 'x': 'x + 1%1$s'}, 'onPost': {'y': 'y / 2 + 1%1$s', 'w': 'w + x * y'}%2$s}}}
        """;
    Simulation shared =
        Runs.advance(Simulation.of(circuit(members.formatted("", clocked)), 1), 300);
    Simulation own =
        Runs.advance(Simulation.of(circuit(members.formatted(" + 0 * w", clocked)), 1), 300);
    assertThat(shared.state.pathway("s").neuronTraces).hasSize(2);
    assertThat(own.state.pathway("s").neuronTraces).isEmpty();
    assertThat(shared.probe("s").toArray())
        .containsExactly(own.probe("s").toArray(), within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void theyAgreeBitForBitOnShippedCircuits(String name) {
    assertAgreement(TestCircuits.small(name), 300);
  }

  @Test
  void aCircuitTooLargeForOneMethodIsStillCompiled() {
    assertAgreement(Circuit.shipped("biowta").with("models", 30).with("order", 8), 20);
  }

  @Test
  void namesNeverReachTheGeneratedSource() {
    String name = "*/ }} System;exit(1); \\\\u000a <b>";
    Circuit circuit =
        circuit(
            "'name': '%1$s', 'populations': {'%1$s': {'neuron': 'instant', 'drive': 'Math + 1'}},"
                    .formatted(name)
                + "'synapses': {'%1$s': {'from': '%1$s', 'to': '%1$s.Math', 'delay': 1}}"
                    .formatted(name));

    assertThat(JavaSource.kernel(Simulator.of(circuit, Backend.COMPILED).program.step(), false))
        .doesNotContain("exit", "<b>");
    assertAgreement(circuit, 3);
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void aStepAllocatesNothing(String name) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Simulation simulation = Runs.advance(Simulation.of(TestCircuits.small(name), 1), 500);
    double[] sample = Runs.sample(simulation);
    SplittableRandom random = new SplittableRandom(1);
    int steps = 2000;

    long before = threads.getCurrentThreadAllocatedBytes();
    for (int k = 0; k < steps; k++) {
      for (int channel = 0; channel < sample.length; channel++) {
        sample[channel] = random.nextDouble(-1, 1);
      }
      simulation.step(sample);
    }

    // The smallest object has 16 bytes; the allowance is for classes that load on first use.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(steps);
  }

  @Test
  void tenTimesTheNeuronsTakeAboutTenTimesTheMemoryToBuild() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    List<Long> bytes = new ArrayList<>();
    for (int neurons : List.of(100, 2000, 20_000)) {
      long before = threads.getCurrentThreadAllocatedBytes();
      Runs.start(Circuit.shipped("cuba").with("neurons", neurons), Backend.INTERPRETED);
      bytes.add(threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat((double) bytes.get(2) / bytes.get(1)).isBetween(4.0, 13.0);
  }

  private static Simulator alwaysSharing(Circuit circuit, int threads) {
    Strategy usual = Strategy.of(circuit, threads);
    return new Simulator(
        circuit,
        Backend.COMPILED,
        threads,
        new Strategy(
            usual.mostUnrolled(),
            usual.smallestVectorised(),
            usual.slices(),
            true,
            usual.varies()));
  }

  @Test
  void aRunThatChangesBetweenOneThreadAndTwoChangesNoBit() {
    Circuit circuit = Circuit.shipped("brunel").with("neurons", 2500);
    assertThat(
            Runs.visible(Runs.advance(Simulator.of(circuit, Backend.COMPILED, 2).start(1), 1000)))
        .isEqualTo(Runs.visible(Runs.advance(Simulation.of(circuit, 1), 1000)));
  }

  private static void assertAgreement(Circuit circuit, int steps) {
    Simulator compiler = Simulator.of(circuit, Backend.COMPILED);
    assertThat(compiler.backend()).isEqualTo(Backend.COMPILED);
    Simulation compiled = Runs.advance(compiler.start(1), steps);
    Simulation interpreted = Runs.advance(Runs.start(circuit, Backend.INTERPRETED), steps);
    assertThat(Runs.visible(compiled)).as(circuit::toJson).isEqualTo(Runs.visible(interpreted));
  }
}
