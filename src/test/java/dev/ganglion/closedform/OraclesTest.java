package dev.ganglion.closedform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.signal.Dwell;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OraclesTest {
  private static final double[][] WEIGHTS = {{0.8}, {-0.5}, {0.1}};
  private static final double NOISE = 0.7;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void rollingCepstralNormEqualsTheBatchDeterminants(int order) {
    double gamma = 0.9;
    double[] y = new Random(order).doubles(400, -1, 1).toArray();
    CepstralNorm norm = new CepstralNorm(order, 1 - gamma);
    Arrays.stream(y).forEach(norm::add);

    int columns = y.length - 2 * order + 1;
    double[][] hankel = new double[2 * order][columns];
    for (int i = 0; i < hankel.length; i++) {
      for (int j = 0; j < columns; j++) {
        hankel[i][j] = Math.pow(gamma, columns - j) * y[i + j];
      }
    }
    double batch =
        logGram(hankel, 0, order)
            + logGram(hankel, order, 2 * order)
            - logGram(hankel, 0, 2 * order);
    assertThat(Math.log(norm.ratio())).isCloseTo(batch, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void bayesFilterEqualsTheSumOverAllPaths(int minimum) {
    Dwell dwell = new Dwell(minimum, 4.5);
    double[] y = new Random(minimum).doubles(9, -2, 2).toArray();
    ClosedForm filter = ClosedForms.bayesFilter(WEIGHTS, NOISE, dwell);
    Arrays.stream(y).forEach(filter::step);

    double[] mass = new double[WEIGHTS.length];
    for (int first = 0; first < mass.length; first++) {
      walk(y, dwell, 0, first, 1, 1, mass);
    }
    for (int k = 0; k < mass.length; k++) {
      assertThat(filter.output(k)).isCloseTo(mass[k] / Arrays.stream(mass).sum(), within(1e-12));
    }
  }

  @Test
  void theQueueOfAgesEqualsAPlainArrayUnderExtremeFactors() {
    Random random = new Random(1);
    AgeQueue queue = new AgeQueue(7);
    double[] plain = new double[7];
    for (int t = 0; t < 500; t++) {
      double entering = random.nextDouble();
      double leaving = plain[t % 7];
      plain[t % 7] = entering;
      assertThat(queue.advance(entering)).isCloseTo(leaving, within(1e-12 * leaving + 1e-40));
      double factor = Math.pow(10, random.nextDouble(-40, 8));
      Arrays.setAll(plain, age -> plain[age] * factor);
      double sum = Arrays.stream(plain).sum();
      assertThat(queue.scale(factor)).isCloseTo(sum, within(1e-12 * sum));
    }
  }

  @Test
  void oraclesOutliveSilenceAndAnOutlier() {
    for (ClosedForm oracle :
        new ClosedForm[] {
          ClosedForms.bayesFilter(WEIGHTS, NOISE, Dwell.PAPER),
          ClosedForms.cepstralOracle(WEIGHTS, 2, 0.07)
        }) {
      for (int t = 0; t < 15_000; t++) {
        oracle.step(t == 14_990 ? 1e9 : 0);
      }
      assertThat(oracle.output(0)).isFinite();
    }
  }

  @Test
  void onlyTheCorrectedScoreMatchesMonteCarlo() {
    double separation = 1.3;
    Random random = new Random(1);
    int draws = 400_000;
    int correct = 0;
    for (int i = 0; i < draws; i++) {
      double noise = random.nextGaussian();
      correct += Math.abs(noise) < Math.abs(noise - separation * random.nextGaussian()) ? 1 : 0;
    }
    assertThat(ExpectedScore.corrected(separation))
        .isCloseTo((double) correct / draws, within(3e-3));
    assertThat(ExpectedScore.printed(separation)).isCloseTo(0.7176, within(1e-4));
  }

  private static void walk(
      double[] y, Dwell dwell, int t, int state, int age, double before, double[] mass) {
    double error = y[t] - (t == 0 ? 0 : WEIGHTS[state][0] * y[t - 1]);
    double chance = before * Math.exp(-error * error / (2 * NOISE * NOISE));
    if (t == y.length - 1) {
      mass[state] += chance;
      return;
    }
    double leave = age < dwell.minimum() ? 0 : dwell.hazard();
    for (int next = 0; next < mass.length; next++) {
      double move = next == state ? 1 - leave : leave / (mass.length - 1);
      walk(y, dwell, t + 1, next, next == state ? age + 1 : 1, chance * move, mass);
    }
  }

  private static double logGram(double[][] rows, int from, int to) {
    DMatrixRMaj part = new DMatrixRMaj(Arrays.copyOfRange(rows, from, to));
    return Math.log(CommonOps_DDRM.det(CommonOps_DDRM.multTransB(part, part, null)));
  }
}
