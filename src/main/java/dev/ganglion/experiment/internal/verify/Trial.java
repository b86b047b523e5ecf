package dev.ganglion.experiment.internal.verify;

import dev.ganglion.engine.SimulationException;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.internal.ComparisonSummary;
import dev.ganglion.experiment.internal.theory.Measures;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one case until something fails. */
final class Trial {
  /**
   * What failed.
   *
   * @param what tells one failure from another: a claim's text, the closed form or the simulation
   */
  record Failure(String what, long steps, String cause) {}

  /** Ends a run at its first failure. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stop() {
      super(null, null, false, false);
    }
  }

  private final Run run;
  private final Measures measures;
  private final @Nullable Comparison comparison;
  private @Nullable Failure failure;

  Trial(Run run, @Nullable Comparison comparison) {
    this.run = run;
    this.comparison = comparison;
    measures = run.measures();
  }

  Optional<Failure> execute(boolean checksFinally, Runnable betweenSteps) {
    try {
      run.execute(
          () -> {
            betweenSteps.run();
            checkStep();
          });
    } catch (Stop stop) {
      return Optional.ofNullable(failure);
    } catch (SimulationException e) {
      String cause = "The simulation fails at " + e.getMessage();
      return Optional.of(new Failure("the simulation", run.stepsTaken() + 1, cause));
    }
    return measures.verdicts().stream()
        .filter(verdict -> checksFinally && !verdict.holds())
        .findFirst()
        .map(this::refuted);
  }

  private void checkStep() {
    if (comparison != null && comparison.firstMismatch().isPresent()) {
      String cause =
          "The circuit and its closed form " + new ComparisonSummary(run, comparison).finding();
      failure = new Failure("the closed form", run.stepsTaken(), cause);
    } else {
      failure = measures.checkAlways().map(this::refuted).orElse(null);
    }
    if (failure != null) {
      throw new Stop();
    }
  }

  private Failure refuted(Measures.Verdict verdict) {
    String cause =
        "The claim \"%s\" fails %s%s."
            .formatted(
                verdict.claim(),
                verdict.always() ? "at step " + verdict.step() : "after the last step",
                verdict.values().isEmpty() ? "" : ": " + verdict.values());
    return new Failure(verdict.claim(), run.stepsTaken(), cause);
  }
}
