package dev.ganglion.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.TestSignal;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.closedform.ClosedForm;
import dev.ganglion.closedform.ClosedForms;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.signal.Dwell;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveTest {
  private static final Circuit ADAPTIVE = Circuit.shipped("adaptive");
  private static final Simulator SIMULATOR = Simulator.of(ADAPTIVE, Backend.COMPILED);
  private static final long SEED = 4200;
  private static final int SAMPLES = 30_000;
  private static final double SAME_SCORE = 0.01;

  static Stream<Named<UnaryOperator<TestSignal>>> harmless() {
    Random random = new Random(SEED);
    int middle = SAMPLES / 2;
    return Stream.of(
        Named.of("times 1e-6", s -> s.map(y -> y * 1e-6)),
        Named.of("times 1e6", s -> s.map(y -> y * 1e6)),
        Named.of("times 1e-150", s -> s.map(y -> y * 1e-150)),
        Named.of("plus 1000", s -> s.map(y -> y + 1000)),
        Named.of("zeros first", s -> s.map(y -> y + 1000).interrupted(0, 50_000, () -> 0)),
        Named.of("a constant first", s -> s.interrupted(0, 50_000, () -> 7)),
        Named.of("zeros", s -> s.interrupted(middle, 300_000, () -> 0)),
        Named.of("a dropout", s -> s.map(y -> y + 1000).interrupted(middle, 50_000, () -> 0)),
        Named.of("dither", s -> s.interrupted(middle, 50_000, () -> 1e-4 * random.nextGaussian())),
        Named.of("hiss first", s -> s.interrupted(0, 5000, () -> 1e-3 * random.nextGaussian())),
        Named.of("a new offset", s -> s.interrupted(0, 5000, () -> 1000 + random.nextGaussian())),
        Named.of("an outlier first", s -> s.interrupted(0, 1, () -> 1e9)),
        Named.of("an outlier", s -> s.interrupted(middle, 1, () -> 1e9)));
  }

  @ParameterizedTest
  @MethodSource("harmless")
  void theScoreSurvives(UnaryOperator<TestSignal> change) {
    for (long seed = SEED; seed < SEED + 3; seed++) {
      TestSignal signal = TestSignal.paper(seed, SAMPLES);
      double clean = signal.score(SIMULATOR.start(seed));
      assertThat(clean).isGreaterThan(0.7);
      assertThat(change.apply(signal).score(SIMULATOR.start(seed)))
          .as("seed %d", seed)
          .isCloseTo(clean, within(SAME_SCORE));
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 2", "3, 8", "5, 2", "5, 5"})
  void withOnlyTheNumberOfStatesItBeatsBioWtaAtTheTrueOrder(int states, int order) {
    LongFunction<TestSignal> signals =
        seed -> TestSignal.random(states, 1, order, Dwell.PAPER, seed, SAMPLES);
    assertThat(score(ADAPTIVE.with("models", states), signals))
        .isGreaterThan(TestSignal.meanBioWtaScore(states, order, SEED, 4, signals) + 0.02);
  }

  private static double score(Circuit circuit, LongFunction<TestSignal> signals) {
    return TestSignal.meanScore(Simulator.of(circuit, Backend.COMPILED), SEED, 4, signals);
  }

  @Test
  void aDeadChannelDoesNoHarm() {
    TestSignal.Rule rule =
        (past, state, c, noise) -> c == 0 ? 1.4 * (state - 0.5) * past.at(0, 1) + noise : 5;
    assertThat(
            score(
                ADAPTIVE.withInputWidth(2),
                seed -> TestSignal.following(rule, 2, Dwell.PAPER, seed, SAMPLES)))
        .isGreaterThan(0.94);
  }

  @Test
  void theForecastIsInTheSignalsOwnUnits() {
    Simulation simulation = SIMULATOR.start(SEED);
    for (int t = 0; t < 10_000; t++) {
      double sample = 500 + 20 * Math.sin(0.7 * t);
      if (t > 9900) {
        assertThat(simulation.forecast()[0]).isCloseTo(sample, within(0.1));
      }
      simulation.step(sample);
    }
  }

  @Test
  void manyChannelsEachPredictThemselvesAndSoLearnInTime() {
    TestSignal.Rule rule =
        (past, state, c, noise) -> (c == 0 ? state - 0.5 : 0) * past.at(c, 1) + noise;
    assertThat(
            score(
                ADAPTIVE.withInputWidth(12),
                seed -> TestSignal.following(rule, 12, Dwell.PAPER, seed, 10_000)))
        .isGreaterThan(0.8);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void theClosedFormFollowsSeveralChannelsThroughSilenceAndShocks(int coupling) {
    Circuit circuit =
        ADAPTIVE
            .with(
                Map.of("channels", 2.0, "models", 3.0, "order", 2.0, "lagStep", 3.0, "span", 500.0))
            .with("coupling", coupling);
    Random random = new Random(SEED);
    TestSignal signal =
        TestSignal.random(3, 2, 2, Dwell.PAPER, SEED, 6000)
            .interrupted(4000, 300, () -> 1e3 * random.nextGaussian())
            .interrupted(3000, 1000, () -> 1e-5 * random.nextGaussian())
            .interrupted(2000, 1, () -> 1e9)
            .interrupted(1000, 500, () -> 0)
            .interrupted(0, 199, () -> 3);
    Simulation simulation = Simulation.of(circuit, SEED);
    ClosedForm form =
        ClosedForms.create(
            "adaptive",
            circuit.parameters(),
            Map.of("w", simulation.weights("w"), "lateral", simulation.weights("lateral")));
    double worst = 0;
    for (int t = 0; t < 8000; t++) {
      simulation.step(signal.sample(t));
      form.step(signal.sample(t));
      for (int k = 0; k < form.size(); k++) {
        worst = Math.max(worst, Math.abs(simulation.probe("z").get(k) - form.output(k)));
      }
    }
    assertThat(worst).isLessThan(1e-7);
    assertThat(form.fixedPoint())
        .hasEntrySatisfying(
            "n", n -> assertThat(n).containsExactly(simulation.probe("n").toArray(), within(1e-7)));
  }
}
