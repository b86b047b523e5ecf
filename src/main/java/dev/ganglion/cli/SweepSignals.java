package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Sweep;
import dev.ganglion.experiment.SweepPlan;
import dev.ganglion.experiment.SweepResult;
import dev.ganglion.experiment.Workers;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.Take;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that choose the signals of a sweep: files, the circuit's own, or generated ones. */
final class SweepSignals {
  private static final int USUAL_SIGNALS = 20;
  private static final int MOST_SIGNALS = 100_000;

  /**
   * A circuit that has taken the width of the signals, and those signals.
   *
   * @param signals none, if the circuit draws its own or takes none
   * @param count how many there are, or are to be drawn
   * @param states the most true states in one, or 0 if the sweep keeps measures and needs none
   */
  record Input(Circuit circuit, List<Take> signals, int count, int states) {
    boolean isMeasured() {
      return states == 0;
    }
  }

  @Spec private CommandSpec own;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(names = "--signals", paramLabel = "N", description = "Signals to generate (default: 20).")
  @Nullable Integer count;

  @Option(
      names = "--steps",
      paramLabel = "N",
      converter = Count.Positive.class,
      description =
          "Steps of a run on the circuit's test inputs, or without inputs (default: those of its test, or 10000).")
  @Nullable Long steps;

  @Mixin GeneratorOptions generator;

  @Option(
      names = "--normalize",
      paramLabel = "MODE",
      description =
          "Scale the files: whole, running or none (default: as the circuit's input says).")
  @Nullable Normalization normalization;

  @Mixin ReaderOptions reading;

  /** Loads the circuit and its signals, and protects the files of both. */
  Input load(
      CircuitOptions circuits,
      List<Path> files,
      RankingOptions ranking,
      long seed,
      Workers workers,
      Outputs outputs) {
    CircuitFile circuit = circuits.read(outputs);
    boolean adapts = circuits.leavesWidthOpen(circuit);
    // Initial weights fit only the width of the signals, which is not known yet.
    Circuit usual =
        (circuits.init == null
                ? circuit
                : CircuitOptions.find(circuits.name).with(circuits.parameters()))
            .load();
    boolean measured = ranking.wantsMeasures(usual, reading.truth != null);
    boolean own =
        measured && files.isEmpty() && (usual.inputWidth() == 0 || Theory.of(usual).drawsInputs());
    if (steps != null && !own) {
      throw new InputException(
          "--steps is for a circuit's test inputs, or for no inputs; --samples sets the length of generated signals");
    }
    if (!files.isEmpty()) {
      refuse(
          "generator", "--signals", "describes generated signals, and cannot be used with files");
      files.forEach(file -> outputs.reads("a signal", file));
      return read(files, circuit, adapts, measured, Terminal.of(spec));
    }
    refuse("reading", "--normalize", "describes files, but none is given");
    int usualCount =
        own
            ? (int) Theory.of(usual).testCases().orElse(usual.inputWidth() == 0 ? 1 : USUAL_SIGNALS)
            : USUAL_SIGNALS;
    int signals =
        GeneratorOptions.within(
            "--signals", Objects.requireNonNullElse(count, usualCount), 1, MOST_SIGNALS);
    if (own) {
      refuse(
          "generator",
          "--samples",
          "describes generated signals, but this circuit needs none; --steps sets a run's length");
      return new Input(circuit.load(), List.of(), signals, 0);
    }
    generator.splice.forEach(file -> outputs.reads("a recording", file));
    if (!isGiven("--channels") && !generator.isSpliced()) {
      generator.channels = circuit.inputWidth();
    }
    Circuit fitted = fitted(circuit, adapts, generator.channels, measured);
    LongFunction<Take> takes =
        generator.takes(
            Objects.requireNonNullElse(reading.resample, (double) GeneratorOptions.AUDIO_RATE));
    int states =
        generator.isSpliced() ? generator.splice.size() : generator.law(seed).processes().size();
    return new Input(
        fitted,
        workers.quiet().map(signals, i -> takes.apply(SweepPlan.signalSeed(seed, i))),
        signals,
        measured ? 0 : states);
  }

  private void refuse(String mixin, String also, String why) {
    List<String> names =
        new ArrayList<>(Objects.requireNonNull(own.mixins().get(mixin)).optionsMap().keySet());
    names.add(also);
    if (generator.isSpliced()) {
      names.remove("--resample");
    }
    for (String name : names) {
      if (isGiven(name)) {
        throw new InputException(name + " " + why);
      }
    }
  }

  private boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }

  private Input read(
      List<Path> files, CircuitFile unfitted, boolean adapts, boolean measured, Terminal terminal) {
    Circuit circuit = adapts ? null : fitted(unfitted, false, unfitted.inputWidth(), measured);
    List<Take> signals = new ArrayList<>();
    int states = measured ? 0 : 1;
    for (Path file : files) {
      if (file.toString().equals("-") || (Files.exists(file) && !Files.isRegularFile(file))) {
        throw new InputException(file + ": a sweep needs files, which it can read again to resume");
      }

      SignalReader reader = reading.reader();
      if (!measured) {
        reader.truth(Objects.requireNonNullElse(reading.truth, "state"));
      }
      if (circuit != null) {
        reader.width(circuit.inputWidth());
      }
      Supplier<SignalSource> opener = () -> reading.resampled(() -> reader.open(file));
      // The other files, and a second reading, would say the same again.
      reader.messages(signals.isEmpty() ? terminal::notice : notice -> {});
      try (SignalSource source = opener.get()) {
        reader.notices(notice -> {});
        circuit = circuit != null ? circuit : fitted(unfitted, true, source.width(), measured);
        Origin origin = Origin.file(file.toString(), source, opener);
        Feed.Plan plan = new Feed.Plan(normalization, null, null, null);
        Feed feed = new Feed(origin, circuit, plan, terminal::notice);
        Take signal = Take.of(measured ? new OneState(feed) : feed, file.toString());
        signals.add(signal);
        if (!measured) {
          requireScorable(signal, file, terminal);
          states = Math.max(states, source.stateNames().size());
        }
      }
    }
    return new Input(Objects.requireNonNull(circuit), signals, signals.size(), states);
  }

  /** A take needs true states, which measures do not read. */
  private record OneState(SignalSource signal) implements SignalSource {
    @Override
    public List<String> channels() {
      return signal.channels();
    }

    @Override
    public boolean next(double[] sample) {
      return signal.next(sample);
    }

    @Override
    public int truth() {
      return 0;
    }
  }

  private static void requireScorable(Take signal, Path file, Terminal terminal) {
    try {
      if (Sweep.scoreOfOneLabel(signal) >= SweepResult.PAPER_THRESHOLD) {
        terminal.notice(
            file
                + ": one state fills most of the last fifth, which is the part scored, so a circuit that never switches scores well");
      }
    } catch (InputException tooManyStates) {
      throw new InputException(file + ": " + tooManyStates.getMessage());
    }
  }

  private static Circuit fitted(
      CircuitFile circuit, boolean adapts, int channels, boolean measured) {
    Circuit fitted = (adapts ? circuit.withInputWidth(channels) : circuit).load();
    if (!measured) {
      SweepPlan.requireLabels(fitted);
    }
    if (fitted.inputWidth() != channels) {
      throw new InputException(
          "%s takes %s channel(s), but the signals have %s"
              .formatted(circuit.name(), fitted.inputWidth(), channels));
    }
    return fitted;
  }
}
