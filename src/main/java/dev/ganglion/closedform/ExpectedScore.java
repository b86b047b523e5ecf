package dev.ganglion.closedform;

/**
 * The score that plain BioWTA should reach with the true weights of two models, on a signal of
 * variance 1, if the lags were uncorrelated. The separation is {@code |w₁ - w₂| / σ}.
 */
public final class ExpectedScore {
  private ExpectedScore() {}

  /** The formula as the paper prints it, with the factor √(π/8). It is too high. */
  public static double printed(double separation) {
    return 0.5 + Math.atan(separation * Math.sqrt(Math.PI / 8)) / Math.PI;
  }

  /** The value of the integral from which the paper derives its formula: the factor is 1/2. */
  public static double corrected(double separation) {
    return 0.5 + Math.atan(separation / 2) / Math.PI;
  }
}
