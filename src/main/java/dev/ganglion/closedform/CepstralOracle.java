package dev.ganglion.closedform;

import dev.ganglion.InputException;
import java.util.Arrays;

/** Picks the true model whose prediction errors are closest to white noise. */
final class CepstralOracle implements ClosedForm {
  private final double[][] w;
  private final Lags lags;
  private final CepstralNorm[] norms;

  CepstralOracle(double[][] trueWeights, int cepstralOrder, double rate) {
    if (cepstralOrder < 1 || !(rate > 0 && rate < 1)) {
      throw new InputException("the cepstral oracle needs a positive order and a rate in (0, 1)");
    }
    w = Vectors.copy(trueWeights);
    lags = new Lags(Vectors.longest(w), 1);
    norms = new CepstralNorm[w.length];
    Arrays.setAll(norms, k -> new CepstralNorm(cepstralOrder, rate));
  }

  @Override
  public void step(double... sample) {
    Vectors.requireChannels(sample, 1);
    double[] x = lags.advance(sample[0]);
    for (int k = 0; k < w.length; k++) {
      norms[k].add(sample[0] - Vectors.dot(w[k], x));
    }
  }

  @Override
  public int size() {
    return w.length;
  }

  @Override
  public double output(int index) {
    return Math.log(norms[index].ratio());
  }

  @Override
  public int label() {
    int best = 0;
    for (int k = 1; k < norms.length; k++) {
      if (norms[k].ratio() < norms[best].ratio()) {
        best = k;
      }
    }
    return best;
  }
}
