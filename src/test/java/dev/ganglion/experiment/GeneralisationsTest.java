package dev.ganglion.experiment;

import static org.apache.commons.math3.linear.MatrixUtils.createRealDiagonalMatrix;
import static org.apache.commons.math3.linear.MatrixUtils.createRealMatrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.TestSignal;
import dev.ganglion.TestSignal.Rule;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.cli.Cli;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import dev.ganglion.signal.Dwell;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each generalisation segments a signal on which the circuit without it fails. */
class GeneralisationsTest {
  private static final Circuit ADAPTIVE = Circuit.shipped("adaptive");
  private static final Circuit BIOWTA = Circuit.shipped("biowta");
  private static final int SAMPLES = 30_000;

  private static double score(Circuit circuit, LongFunction<TestSignal> signals) {
    return TestSignal.meanScore(Simulator.of(circuit, Backend.COMPILED), 1, 4, signals);
  }

  private static void assertNeeded(double with, double without) {
    assertThat(with).as("with it").isGreaterThan(0.8);
    assertThat(without).as("without it").isLessThan(Math.min(0.77, with - 0.1));
  }

  private static LongFunction<TestSignal> following(Rule rule, Dwell dwell) {
    return seed -> TestSignal.following(rule, 1, dwell, seed, SAMPLES).standardised(0);
  }

  /** Adds or subtracts an earlier sample, by state. */
  private static LongFunction<TestSignal> echo(double gain, int lag, Dwell dwell) {
    return following(
        (past, state, c, noise) -> gain * sign(state) * past.at(0, lag) + noise, dwell);
  }

  private static int sign(int state) {
    return 2 * state - 1;
  }

  @Test
  void adaptationRemovesAMeanThatAllStatesShare() {
    LongFunction<TestSignal> raised =
        seed -> echo(0.5, 1, Dwell.PAPER).apply(seed).map(y -> y + 10);
    assertNeeded(score(ADAPTIVE.with("bias", 0), raised), score(BIOWTA, raised));
  }

  @Test
  void aBiasInputTellsStatesApartByTheirMeans() {
    var levels = following((past, state, c, noise) -> 0.5 * sign(state) + noise, Dwell.PAPER);
    assertNeeded(score(ADAPTIVE, levels), score(ADAPTIVE.with("bias", 0), levels));
  }

  @Test
  void ownVariancesTellStatesApartByTheirLoudness() {
    var levels = following((past, state, c, noise) -> (1 + state) * noise, Dwell.PAPER);
    assertNeeded(score(ADAPTIVE, levels), score(ADAPTIVE.with("varianceRate", 0), levels));
  }

  @Test
  void severalChannelsShowACouplingThatNeitherShowsAlone() {
    Rule coupled = (past, state, c, noise) -> noise + c * sign(state) * past.at(0, 1);
    LongFunction<TestSignal> both =
        seed -> TestSignal.following(coupled, 2, Dwell.PAPER, seed, SAMPLES);
    assertNeeded(
        score(ADAPTIVE.withInputWidth(2), both),
        Math.max(
            score(ADAPTIVE, seed -> both.apply(seed).standardised(0)),
            score(ADAPTIVE, seed -> both.apply(seed).standardised(1))));
  }

  @Test
  void nonlinearFeaturesShowADependenceOnMagnitude() {
    var folded =
        following(
            (past, state, c, noise) -> 0.9 * sign(state) * (Math.abs(past.at(0, 2)) - 1) + noise,
            new Dwell(200, 400));
    assertNeeded(score(Circuit.shipped("biowta-nonlinear"), folded), score(BIOWTA, folded));
  }

  @Test
  void stackedIntegratorsReachFurtherThanAsManyLags() {
    Rule smeared =
        (past, state, c, noise) -> {
          double earlier = IntStream.range(8, 16).mapToDouble(lag -> past.at(0, lag)).sum();
          return noise + 2 * Math.tanh(sign(state) * earlier / 4);
        };
    var signals = following(smeared, Dwell.PAPER);
    assertNeeded(score(Circuit.shipped("biowta-kernels"), signals), score(BIOWTA, signals));
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "biowta", "autocorrelation"})
  void spacedLagsReachADistantEcho(String name) {
    var distant = echo(0.8, 21, Dwell.PAPER);
    Circuit circuit = Circuit.shipped(name);
    assertNeeded(score(circuit.with("lagStep", 10), distant), score(circuit, distant));
  }

  @Test
  void anEligibilityTraceCreditsTheErrorsThatChoseTheWinner() {
    var brief = echo(0.9, 1, new Dwell(20, 40));
    Circuit traced = Circuit.shipped("biowta-eligibility");
    assertNeeded(score(traced, brief), score(BIOWTA.with(traced.parameters()), brief));
  }

  @Test
  void withNoSmoothingTheKernelsAndTheTraceAreBioWta() {
    Cli.run(
            "compare",
            "biowta-kernels",
            "--with",
            "biowta",
            "--set",
            "kernelRate=1",
            "--steps",
            5000)
        .ok();
    Circuit traced = Circuit.shipped("biowta-eligibility").with(BIOWTA.parameters());
    Simulation ours = Simulation.of(traced, 1);
    Simulation plain = Simulation.of(BIOWTA, 1);
    TestSignal signal = TestSignal.paper(1, 5000);
    signal.play(ours);
    signal.play(plain);
    assertThat(ours.probe("w").toArray()).containsExactly(plain.probe("w").toArray(), within(1e-9));
  }

  @Test
  void onlyConvergedSimilarityMatchingSolvesItsLinearSystem() {
    assertThat(unsolved("autocorrelation-exact")).isLessThan(1e-9);
    assertThat(unsolved("autocorrelation")).isGreaterThan(1e-3);
    assertThat(score(Circuit.shipped("autocorrelation-exact"), echo(0.7, 1, Dwell.PAPER)))
        .isGreaterThan(0.9);
  }

  /** How far the potentials are from the solution of M v = W mu, once M has been learned. */
  private static double unsolved(String name) {
    Simulation simulation = Simulation.of(Circuit.shipped(name), 1);
    TestSignal.paper(1, 300).play(simulation);
    simulation.setLearning(false);
    simulation.step(1);
    RealMatrix lateral =
        createRealMatrix(simulation.weights("lateral"))
            .add(createRealDiagonalMatrix(simulation.probe("gain").toArray()));
    double[] inhibition = lateral.operate(simulation.probe("z.v").toArray());
    double[] excitation =
        createRealMatrix(simulation.weights("w")).operate(simulation.probe("mu").toArray());
    return MathArrays.distance(inhibition, excitation);
  }
}
