package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.signal.Arma;
import dev.ganglion.signal.Dwell;
import dev.ganglion.signal.Recording;
import dev.ganglion.signal.Splice;
import dev.ganglion.signal.SwitchingArma;
import dev.ganglion.signal.Take;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe a generated signal. Without any, it is the paper's. */
final class GeneratorOptions {
  /** The paper's rate for recordings. */
  static final int AUDIO_RATE = 8000;

  private static final int MOST_STATES = 256;
  private static final int MOST_CHANNELS = 1024;
  private static final int HIGHEST_ORDER = 64;

  @Option(
      names = "--samples",
      paramLabel = "N",
      converter = Count.Positive.class,
      description = "Samples in a signal (default: 200000).")
  long samples = SwitchingArma.PAPER_SAMPLES;

  @Option(
      names = "--states",
      paramLabel = "N",
      description = "Random processes to switch between (default: 2).")
  @Nullable Integer states;

  @Option(
      names = "--channels",
      paramLabel = "N",
      description = "Channels, which switch together (default: 1).")
  int channels = 1;

  @Option(
      names = "--order",
      paramLabel = "P",
      description = "Poles of a random process (default: 3).")
  @Nullable Integer order;

  @Option(
      names = "--ma-order",
      paramLabel = "Q",
      description = "Zeros of a random process (default: 0).")
  @Nullable Integer maOrder;

  @Option(
      names = "--radius",
      paramLabel = "R",
      description = "Radius of the disc of random poles and zeros (default: 0.95).")
  @Nullable Double radius;

  @Option(
      names = "--ar",
      paramLabel = "A,B,...",
      description = "A state's AR coefficients, latest lag first; once for each state.")
  List<String> ar = new ArrayList<>();

  @Option(
      names = "--ma",
      paramLabel = "A,B,...",
      description = "A state's MA coefficients; once for each state.")
  List<String> ma = new ArrayList<>();

  @Option(
      names = "--splice",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Cut the signal from these recordings, one for each state.")
  List<Path> splice = new ArrayList<>();

  @Option(
      names = "--min-dwell",
      paramLabel = "N",
      description = "Shortest stay in a state (default: half the mean; 50, or 800 with --splice).")
  @Nullable Integer minDwell;

  @Option(
      names = "--mean-dwell",
      paramLabel = "N",
      description =
          "Mean stay in a state (default: twice the minimum; 100, or 1500 with --splice).")
  @Nullable Double meanDwell;

  boolean isSpliced() {
    return !splice.isEmpty();
  }

  /** Signals of variance 1 by seed. Recordings are read once, and brought to the sample rate. */
  LongFunction<Take> takes(double sampleRate) {
    if (!isSpliced()) {
      return seed -> law(seed).take(seed, samples);
    }
    if (channels != 1 || !ar.isEmpty() || !ma.isEmpty()) {
      throw new InputException("--splice gives one channel, and cannot be used with --ar or --ma");
    }
    requireGiven("--splice", splice.size());
    Splice law =
        new Splice(
            splice.stream().map(file -> Recording.read(file, sampleRate)).toList(),
            dwell(Dwell.VOWELS));
    return seed -> law.take(seed, samples);
  }

  /** The processes and the dwell law of a signal that is not spliced. */
  SwitchingArma law(long seed) {
    within("--channels", channels, 1, MOST_CHANNELS);
    if (!ar.isEmpty() || !ma.isEmpty()) {
      return new SwitchingArma(givenProcesses(), dwell(Dwell.PAPER));
    }
    double disc = Objects.requireNonNullElse(radius, SwitchingArma.PAPER_RADIUS);
    if (!(disc > 0 && disc <= 1)) {
      throw new InputException("--radius must be above 0 and at most 1, not " + disc);
    }
    return SwitchingArma.random(
        within("--states", Objects.requireNonNullElse(states, 2), 1, MOST_STATES),
        channels,
        within("--order", Objects.requireNonNullElse(order, 3), 0, HIGHEST_ORDER),
        within("--ma-order", Objects.requireNonNullElse(maOrder, 0), 0, HIGHEST_ORDER),
        disc,
        dwell(Dwell.PAPER),
        seed);
  }

  private List<List<Arma>> givenProcesses() {
    if (!ar.isEmpty() && !ma.isEmpty() && ar.size() != ma.size()) {
      throw new InputException(
          "--ar is given %s time(s) and --ma %s; give each once for each state"
              .formatted(ar.size(), ma.size()));
    }
    int count = Math.max(ar.size(), ma.size());
    requireGiven("--ar or --ma", count);
    List<List<Arma>> processes = new ArrayList<>();
    for (int state = 0; state < count; state++) {
      Arma process = new Arma(coefficients("--ar", ar, state), coefficients("--ma", ma, state));
      if (!process.isStable()) {
        throw new InputException(
            "--ar %s is unstable: it has a pole of magnitude %s"
                .formatted(ar.get(state), (float) process.poles().get(0).magnitude()));
      }
      processes.add(Collections.nCopies(channels, process));
    }
    return processes;
  }

  /** Refuses the options of random processes when the states are given. */
  private void requireGiven(String option, int count) {
    if (order != null || maOrder != null || radius != null) {
      throw new InputException(
          "--order, --ma-order and --radius describe random processes, and cannot be used with "
              + option);
    }
    if (states != null && states != count) {
      throw new InputException("--states is " + states + ", but " + option + " gives " + count);
    }
  }

  private Dwell dwell(Dwell usual) {
    if (minDwell != null) {
      return new Dwell(minDwell, Objects.requireNonNullElse(meanDwell, 2.0 * minDwell));
    }
    return meanDwell == null ? usual : new Dwell(Math.max(1, (int) (meanDwell / 2)), meanDwell);
  }

  private static double[] coefficients(String option, List<String> lists, int state) {
    if (lists.isEmpty() || lists.get(state).isBlank()) {
      return new double[0];
    }
    try {
      double[] values =
          Arrays.stream(lists.get(state).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      within("the length of " + option, values.length, 1, HIGHEST_ORDER);
      return values;
    } catch (NumberFormatException e) {
      String given = option + " " + lists.get(state);
      throw new InputException(given + ": write numbers with commas between them, as in 0.9,-0.2");
    }
  }

  static int within(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InputException(what + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }
}
