package dev.ganglion.circuit;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulator;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WiringTest {
  private static final List<String> FORMULAS =
      List.of(
          "0.3 * (j < 40)",
          "0.2 * (i >= 17 and i != j)",
          "exp(-(i - j)^2 / 8)",
          "abs(i - j) <= 3 or i == 0",
          "(1 + cos(2 * pi * (i - j) / 90)) / 4",
          "0.5 * exp(-sqrt((i % 10 - j % 10)^2 + (floor(i / 10) - floor(j / 10))^2))",
          "if(not j % 3, 1, 0.1 / (1 + i))",
          "(i * 7919 + j * 31) % 11 < 3",
          "min(abs(i - j), 90 - abs(i - j)) < 5",
          "0.1 * sin(i / 20)^2",
          "uniform(0, 1) < 0.2",
          "(j - i) % 90 < 4");

  private static List<Connectivity.Pair> pairs(
      Connectivity connectivity, int receivers, int senders, long seed) {
    List<Connectivity.Pair> pairs = new ArrayList<>();
    connectivity.forEach(
        new Connectivity.Shape(receivers, senders, Map.of()),
        new long[] {seed},
        (i, j) -> pairs.add(new Connectivity.Pair(i, j)));
    return pairs;
  }

  /** Stored checkpoints rely on these very draws. */
  @Property(seed = "1", tries = 5)
  void skippingSpansGivesTheWiringOfTryingEveryPair(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 150) int receivers) {
    for (String text : FORMULAS) {
      Expression formula = Expression.parse(text);
      List<Connectivity.Pair> expected = new ArrayList<>();
      long[] stream = {seed};
      for (int j = 0; j < 90; j++) {
        for (int i = 0; i < receivers; i++) {
          double chance = Connectivity.at(formula, i, j, stream);
          if (chance >= 1 || (chance > 0 && Arithmetic.uniform(stream, 0) < chance)) {
            expected.add(new Connectivity.Pair(i, j));
          }
        }
      }
      assertThat(pairs(new Connectivity.Probability(formula), receivers, 90, seed))
          .as(text)
          .isEqualTo(expected);
    }
  }

  @Test
  void amongBillionsOfPairsTheSynapsesHaveTheRightChances() {
    List<Connectivity.Pair> bell =
        pairs(
            new Connectivity.Probability(
                Expression.parse("0.5 * exp(-(i - j)^2 / 18) * (j >= 100 and j < 5100)")),
            1_000_000,
            10_000,
            1);
    assertThat((double) bell.size())
        .isCloseTo(5000 * 0.5 * 3 * Math.sqrt(2 * Math.PI), withinPercentage(2));
    assertThat(
            bell.stream()
                .mapToDouble(p -> Math.pow(p.receiver() - p.sender(), 2))
                .average()
                .orElseThrow())
        .isCloseTo(9, withinPercentage(4));
    assertThat(bell)
        .isSortedAccordingTo(
            Comparator.comparing(Connectivity.Pair::sender)
                .thenComparing(Connectivity.Pair::receiver));
  }

  @Test
  void aRangeLoadsAtAnySizeButAFormulaThatMustTryEveryPairDoesNot() {
    String members =
        "'populations': {'a': {'neuron': 'instant', 'size': 12500, 'drive': 'in'}}, 'synapses': {'s': {'from': 'a', 'to': 'a.in', 'delay': 1, 'connect': '%s'}}";
    assertThat(circuit(members.formatted("0.1 * (j < 10000)")).synapses()).hasSize(1);
    assertThatThrownBy(() -> circuit(members.formatted("uniform(0, 1) < 0.01")))
        .hasMessageContaining("pairs to test");
  }

  @Property(seed = "2", tries = 10)
  void aFixedNumberOfPartnersIsExactAndDistinct(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 29) int count, @ForAll boolean inputs) {
    List<Connectivity.Pair> pairs =
        pairs(
            new Connectivity.Degree(
                count, inputs, Expression.parse("i != j and " + (inputs ? "j" : "i") + " < 30")),
            50,
            50,
            seed);
    assertThat(pairs)
        .doesNotHaveDuplicates()
        .allMatch(p -> p.receiver() != p.sender() && (inputs ? p.sender() : p.receiver()) < 30)
        .isSortedAccordingTo(
            Comparator.comparing(Connectivity.Pair::sender)
                .thenComparing(Connectivity.Pair::receiver));
    assertThat(
            pairs.stream()
                .collect(
                    Collectors.groupingBy(
                        p -> inputs ? p.receiver() : p.sender(), Collectors.counting()))
                .values())
        .hasSize(50)
        .containsOnly((long) count);
  }

  @Test
  void partnersAreDrawnByTheirWeights() {
    List<Connectivity.Pair> pairs =
        pairs(new Connectivity.Degree(1, true, Expression.parse("j / 99")), 20_000, 100, 1);
    assertThat(pairs.stream().mapToInt(Connectivity.Pair::sender).average().orElseThrow())
        .isCloseTo(199 / 3.0, within(0.5));
    assertThatThrownBy(
            () -> pairs(new Connectivity.Degree(5, true, Expression.parse("j < 4")), 2, 100, 1))
        .hasMessageContaining("only 4 of its 5");
  }

  @ParameterizedTest
  @CsvSource({"0, 3", "1, 9"})
  void aConditionOnAParameterMayLeaveAConstant(int full, int synapses) {
    Circuit circuit =
        circuit(
            """
        'parameters': {'full': %s}, 'populations': {'a': {'neuron': 'instant', 'size': 3, 'drive': 'in'}},
        'synapses': {'s': {'from': 'a', 'to': 'a.in', 'delay': 1, 'connect': 'if(full, 1, i == j)'}}
        """
                .formatted(full));
    assertThat(Simulator.of(circuit, Backend.INTERPRETED).start(1).synapses("s")).hasSize(synapses);
  }
}
