package dev.ganglion.closedform;

import java.util.Arrays;
import java.util.Map;

/**
 * A tempered semi-Markov filter over vector autoregressions with Student's t noise, which learn by
 * damped Newton steps. Row {@code k * channels + c} of the weights is model k's channel c.
 */
final class Adaptive implements ClosedForm {
  private static final int MOST_CHANNELS = 1 << 16;
  private static final double SLOWEST = 25;
  private static final double LEAST_ROUGHNESS = 1e-9;
  private static final double LEAST_VARIANCE = 1e-7;

  /** The wins that halve a new model's learning rate. */
  private static final double RATE_WINS = 6;

  private final int channels;
  private final int order;
  private final boolean coupled;
  private final double sharpness;
  private final double smoothness;
  private final double tails;
  private final double rate;
  private final double leak;
  private final double memory;
  private final double whitening;
  private final double drift;
  private final double varianceRate;
  private final double levelRate;

  private final ChannelScaler[] scalers;
  private final Lags[] lags;
  private final double[][] w;
  private final double[][] lateral;
  private final double[][] variance;
  private final double[] u;
  private final double[] x;
  private final double[] whitened;
  private final double[] error;
  private final double[] surprise;
  private final double[] levelError;
  private final double[] experience;
  private final double[] z;
  private final StatePrior statePrior;
  private double roughness = 1;

  Adaptive(Arguments arguments) {
    channels = arguments.whole("channels", 1, 1, MOST_CHANNELS);
    coupled = arguments.number("coupling") != 0;
    sharpness = arguments.number("sharpness");
    smoothness = arguments.number("smoothness");
    tails = arguments.number("tails");
    rate = arguments.number("rate");
    leak = arguments.number("leak");
    memory = arguments.number("memory");
    whitening = arguments.number("whitening");
    drift = arguments.number("drift");
    varianceRate = arguments.number("varianceRate");
    levelRate = arguments.number("levelRate");

    w = arguments.weights("w");
    int inputs = w[0].length;
    order = (inputs - 1) / channels;
    if (w.length % channels != 0 || inputs != channels * order + 1) {
      throw arguments.error("needs \"w\" to have models * channels rows of channels * order + 1");
    }
    lateral = arguments.weights("lateral", inputs, inputs, 0);
    variance = arguments.weights("variance", w.length, 1, 1);
    scalers = new ChannelScaler[channels];
    Arrays.setAll(scalers, c -> new ChannelScaler(arguments.number("span"), memory));
    lags = new Lags[channels];
    Arrays.setAll(lags, c -> new Lags(order, arguments));
    u = new double[channels];
    x = new double[inputs];
    x[inputs - 1] = arguments.number("bias");
    whitened = new double[inputs];
    error = new double[w.length];
    surprise = new double[w.length];
    levelError = new double[channels];
    experience = new double[w.length / channels];
    z = new double[experience.length];
    statePrior = new StatePrior(z.length, arguments.number("dwell"));
  }

  @Override
  public void step(double... sample) {
    Vectors.requireChannels(sample, channels);
    double pace = 0;
    double shock = 0;
    double jumps = 0;
    for (int c = 0; c < channels; c++) {
      double value = scalers[c].standardise(sample[c]);
      jumps += (value - u[c]) * (value - u[c]);
      u[c] = value;
      pace = Math.max(pace, scalers[c].pace());
      shock = Math.max(shock, scalers[c].shock());
      System.arraycopy(lags[c].advance(value), 0, x, c * order, order);
    }
    roughness += pace * (jumps / channels - roughness);
    double smooth = smoothness / (roughness + LEAST_ROUGHNESS);
    infer(Math.min(1 + smooth * smooth, SLOWEST));
    for (int k = 0; pace > 0 && k < z.length; k++) {
      experience[k] += z[k] - experience[k] * (1 / memory + shock);
    }
    double leverage = whiten(whitening * pace);
    for (int c = 0; c < channels; c++) {
      learn(c, pace > 0, leverage);
    }
  }

  private void infer(double slowness) {
    for (int k = 0; k < z.length; k++) {
      double cost = 0;
      for (int c = 0; c < channels; c++) {
        int row = k * channels + c;
        error[row] = u[c] - Vectors.dot(w[row], x);
        surprise[row] = error[row] * error[row] / variance[row][0];
        cost += (tails + 1) * Math.log(1 + surprise[row] / tails) + Math.log(variance[row][0]);
      }
      z[k] = Math.log(statePrior.prior(k)) - sharpness * cost / (2 * Math.sqrt(slowness));
    }
    Softmax.apply(z, 1, z);
    statePrior.advance(z, slowness * slowness);
  }

  /** Decorrelates the lags, updates the matrix that does it, and returns x' P x. */
  private double whiten(double step) {
    for (int i = 0; i < x.length; i++) {
      whitened[i] = Vectors.dot(lateral[i], x);
    }
    double leverage = Vectors.dot(x, whitened);
    double gain = step / (1 + step * leverage);
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        if (coupled || i / order == j / order) {
          lateral[i][j] -= whitened[i] * whitened[j] * gain;
        }
      }
      lateral[i][i] += step * drift;
    }
    return leverage;
  }

  private void learn(int channel, boolean awake, double leverage) {
    double level = levelRate * levelError[channel];
    levelError[channel] = 0;
    for (int k = 0; k < z.length; k++) {
      int row = k * channels + channel;
      double modelRate = awake ? rate * (z[k] + leak) / (RATE_WINS + experience[k]) : 0;
      double trust = (tails + 1) / (tails + surprise[row]);
      double step = modelRate * trust / (1 + modelRate * trust * leverage);
      for (int j = 0; j < x.length; j++) {
        if (coupled || j / order == channel || j == x.length - 1) {
          w[row][j] += step * error[row] * whitened[j];
        }
      }
      double excess = trust * surprise[row] - 1;
      double growth = varianceRate * modelRate / (1 + modelRate) * excess + level;
      variance[row][0] = Math.max(variance[row][0] * (1 + growth), LEAST_VARIANCE);
      levelError[channel] += awake ? z[k] * excess : 0;
    }
  }

  @Override
  public int size() {
    return z.length;
  }

  @Override
  public double output(int index) {
    return z[index];
  }

  @Override
  public Map<String, double[]> fixedPoint() {
    // The best model's support cancels, so the interneuron alone sets its output.
    return Map.of("n", new double[] {Math.log(z[label()])});
  }

  @Override
  public Map<String, double[][]> weights() {
    return Map.of(
        "w", Vectors.copy(w), "lateral", Vectors.copy(lateral), "variance", Vectors.copy(variance));
  }
}
