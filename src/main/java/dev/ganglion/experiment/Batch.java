package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.signal.Seeds;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much to run for a reproduction, and on what.
 *
 * @param closedForm whether the closed forms stand in for the simulated circuits
 */
public record Batch(int signals, long samples, long seed, boolean closedForm, Workers workers) {
  private static final int MOST_SIGNALS = 100_000;
  private static final int FEWEST_SAMPLES = 100;

  /** Checks the sizes. */
  public Batch {
    if (signals < 1 || signals > MOST_SIGNALS) {
      throw new InputException("signals must be from 1 to " + MOST_SIGNALS + ", not " + signals);
    }
    if (samples < FEWEST_SAMPLES) {
      throw new InputException("samples must be at least " + FEWEST_SAMPLES + ", not " + samples);
    }
  }

  /** One run of a group, with a seed that no other run has. */
  @FunctionalInterface
  interface GroupRun {
    Case run(int group, long seed);
  }

  /** The cases of each group. More runs or more groups leave the earlier ones as they were. */
  List<List<Case>> inGroups(int groups, int runs, GroupRun task) {
    List<Case> cases =
        workers.map(
            Math.multiplyExact(groups, runs),
            i -> task.run(i / runs, Seeds.derive(seedOf(i / runs), i % runs)));
    return IntStream.range(0, groups)
        .mapToObj(i -> cases.subList(i * runs, (i + 1) * runs))
        .toList();
  }

  long seedOf(int signal) {
    return Seeds.derive(seed, signal);
  }
}
