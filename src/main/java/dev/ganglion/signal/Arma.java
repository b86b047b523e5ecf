package dev.ganglion.signal;

import static org.apache.commons.math3.util.MathArrays.convolve;

import dev.ganglion.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.shape.UnitBallSampler;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The process {@code y(t) = Σ ar[i] y(t-1-i) + e(t) + Σ ma[i] e(t-1-i)}. Immutable. */
public final class Arma {
  /** A pole or a zero: a point of the complex plane. */
  public record Root(double real, double imaginary) {
    /** The distance from the origin. */
    public double magnitude() {
      return Math.hypot(real, imaginary);
    }
  }

  private final double[] ar;
  private final double[] ma;

  /** Creates a process from its coefficients, most recent lag first. Either may be empty. */
  public Arma(double[] ar, double... ma) {
    this.ar = finiteCopy(ar);
    this.ma = finiteCopy(ma);
  }

  /** Draws poles and zeros uniformly from a disc: conjugate pairs, and a real one if odd. */
  static Arma random(int poles, int zeros, double radius, UniformRandomProvider random) {
    return new Arma(
        negated(randomPolynomial(poles, radius, random)), randomPolynomial(zeros, radius, random));
  }

  /** The weights of past outputs. */
  public double[] ar() {
    return ar.clone();
  }

  /** The weights of past noise. */
  public double[] ma() {
    return ma.clone();
  }

  /** The roots of {@code z^p - ar[0] z^(p-1) - …}, largest first. */
  public List<Root> poles() {
    return roots(ar);
  }

  /**
   * The poles of an autoregression on several channels, largest first. Each row predicts one
   * channel, from all the lags of the first channel, then those of the second, and so on.
   */
  public static List<Root> poles(double[][] rows) {
    return roots(rows);
  }

  /** The roots of {@code z^q + ma[0] z^(q-1) + …}, largest first. */
  public List<Root> zeros() {
    return roots(negated(ma));
  }

  /** Whether every pole lies inside the unit circle. */
  public boolean isStable() {
    return poles().stream().allMatch(pole -> pole.magnitude() < 1);
  }

  /** The process that turns this one's output back into its noise: poles and zeros swap. */
  public Arma inverse() {
    return new Arma(negated(ma), negated(ar));
  }

  /** The output for the given noise, starting from rest. */
  public double[] filter(double[] noise) {
    double[] pastOutput = new double[ar.length];
    double[] pastNoise = new double[ma.length];
    double[] output = new double[noise.length];
    for (int t = 0; t < noise.length; t++) {
      output[t] = advance(pastOutput, pastNoise, noise[t]);
    }
    return output;
  }

  /** Returns the next output and shifts it into the histories, which may exceed the orders. */
  double advance(double[] pastOutput, double[] pastNoise, double noise) {
    double output = noise;
    for (int i = 0; i < ar.length; i++) {
      output += ar[i] * pastOutput[i];
    }
    for (int i = 0; i < ma.length; i++) {
      output += ma[i] * pastNoise[i];
    }
    push(pastOutput, output);
    push(pastNoise, noise);
    return output;
  }

  @Override
  public String toString() {
    return "ar " + Arrays.toString(ar) + (ma.length == 0 ? "" : ", ma " + Arrays.toString(ma));
  }

  private static void push(double[] history, double value) {
    for (int i = history.length - 1; i >= 0; i--) {
      history[i] = i == 0 ? value : history[i - 1];
    }
  }

  /** The coefficients, after the leading 1, of a polynomial with random roots. */
  private static double[] randomPolynomial(
      int degree, double radius, UniformRandomProvider random) {
    double[] product = {1};
    UnitBallSampler disc = UnitBallSampler.of(random, 2);
    for (int pair = 0; pair < degree / 2; pair++) {
      double[] point = disc.sample();
      double squared = radius * radius * (point[0] * point[0] + point[1] * point[1]);
      product = convolve(product, new double[] {1, -2 * radius * point[0], squared});
    }
    if (degree % 2 == 1) {
      product = convolve(product, new double[] {1, -radius * random.nextDouble(-1, 1)});
    }
    return Arrays.copyOfRange(product, 1, product.length);
  }

  /** The eigenvalues of the companion matrix, in which each row heads a chain of lags. */
  private static List<Root> roots(double[]... rows) {
    int degree = rows[0].length;
    if (degree == 0) {
      return List.of();
    }
    int order = degree / rows.length;
    DMatrixRMaj companion = new DMatrixRMaj(degree, degree);
    for (int i = 0; i < degree; i++) {
      if (i % order == 0) {
        System.arraycopy(rows[i / order], 0, companion.data, i * degree, degree);
      } else {
        companion.set(i, i - 1, 1);
      }
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(degree, false, false);
    if (!eigen.decompose(companion)) {
      throw new InputException("cannot find the roots for " + Arrays.deepToString(rows));
    }
    List<Root> roots = new ArrayList<>();
    for (int i = 0; i < degree; i++) {
      Complex_F64 value = eigen.getEigenvalue(i);
      roots.add(new Root(value.real, value.imaginary));
    }
    roots.sort(
        Comparator.comparingDouble(Root::magnitude).thenComparing(Root::imaginary).reversed());
    return List.copyOf(roots);
  }

  private static double[] negated(double[] values) {
    return Arrays.stream(values).map(value -> -value).toArray();
  }

  private static double[] finiteCopy(double[] values) {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new InputException("coefficients must be finite: " + Arrays.toString(values));
    }
    return values.clone();
  }
}
