package dev.ganglion.experiment;

import dev.ganglion.metrics.Curve;
import dev.ganglion.signal.Arma;
import java.util.List;

/**
 * How one method did on one signal. A measure that does not apply is NaN, or empty.
 *
 * @param score the accuracy on the last fifth; on motion capture, the adjusted mutual information
 * @param convergence the start of the first rolling window that reaches 90% of the score
 * @param asymmetry the mislabelled fraction of state 0 minus that of state 1, in the last tenth
 * @param weightError the error of the final weights
 * @param rolling the accuracy in the rolling window
 * @param weightErrors the weight error over time
 * @param learned the final predictors
 * @param diverged whether the run failed, after which every sample counts as labelled 0
 */
public record Outcome(
    double score,
    long convergence,
    double asymmetry,
    double weightError,
    Curve rolling,
    Curve weightErrors,
    List<Arma> learned,
    boolean diverged) {}
