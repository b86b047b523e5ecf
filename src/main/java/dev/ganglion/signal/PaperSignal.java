package dev.ganglion.signal;

/**
 * A one-channel signal of variance 1, with everything that an oracle may know about it.
 *
 * @param noise the standard deviation of the noise that drives it
 */
public record PaperSignal(LabelledSignal signal, SwitchingArma law, double noise) {
  /** The length of the paper's signals. */
  public static final int SAMPLES = 200_000;

  /** Two alternating random AR(3) processes, as in the paper. */
  public static PaperSignal of(long seed, int samples) {
    return of(SwitchingArma.paper(seed), seed, samples);
  }

  /** A signal from any one-channel law, scaled as in the paper. */
  public static PaperSignal of(SwitchingArma law, long seed, int samples) {
    double noise = law.noiseForUnitVariance(seed, samples)[0];
    return new PaperSignal(LabelledSignal.take(law.start(seed, noise), samples), law, noise);
  }

  /** The samples of {@link #of(long, int)} as a stream, in constant memory. */
  public static Generator stream(long seed, long samples) {
    return SwitchingArma.paper(seed).take(seed, samples).play();
  }

  /** The true AR coefficients, one row a state. */
  public double[][] weights() {
    return law.weights(0);
  }
}
