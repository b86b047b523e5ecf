package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.circuit.internal.CircuitFile;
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

/** The options that choose the labelled signals of a sweep: files, or else generated ones. */
final class SweepSignals {
  private static final int USUAL_SIGNALS = 20;
  private static final int MOST_SIGNALS = 100_000;

  /** A circuit that has taken the width of the signals, those signals, and their most states. */
  record Input(Circuit circuit, List<Take> signals, int states) {}

  @Spec private CommandSpec own;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(names = "--signals", paramLabel = "N", description = "Signals to generate (default: 20).")
  @Nullable Integer count;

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
      CircuitOptions circuits, List<Path> files, long seed, Workers workers, Outputs outputs) {
    CircuitFile circuit = circuits.read(outputs);
    boolean adapts = circuits.leavesWidthOpen(circuit);

    if (files.isEmpty()) {
      refuse("reading", "--normalize", "describes files, but none is given");
      generator.splice.forEach(file -> outputs.reads("a recording", file));
      if (!isGiven("--channels") && !generator.isSpliced()) {
        generator.channels = circuit.inputWidth();
      }
      return generated(fitted(circuit, adapts, generator.channels), seed, workers);
    }

    refuse("generator", "--signals", "describes generated signals, and cannot be used with files");
    files.forEach(file -> outputs.reads("a signal", file));
    return read(files, circuit, adapts, Terminal.of(spec));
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

  private Input generated(Circuit circuit, long seed, Workers workers) {
    int signals =
        GeneratorOptions.within(
            "--signals", Objects.requireNonNullElse(count, USUAL_SIGNALS), 1, MOST_SIGNALS);
    LongFunction<Take> takes =
        generator.takes(
            Objects.requireNonNullElse(reading.resample, (double) GeneratorOptions.AUDIO_RATE));
    return new Input(
        circuit,
        workers.quiet().map(signals, i -> takes.apply(SweepPlan.signalSeed(seed, i))),
        generator.isSpliced() ? generator.splice.size() : generator.law(seed).processes().size());
  }

  private Input read(List<Path> files, CircuitFile unfitted, boolean adapts, Terminal terminal) {
    Circuit circuit = adapts ? null : fitted(unfitted, false, unfitted.inputWidth());
    List<Take> signals = new ArrayList<>();
    int states = 0;
    for (Path file : files) {
      if (file.toString().equals("-") || (Files.exists(file) && !Files.isRegularFile(file))) {
        throw new InputException(file + ": a sweep needs files, which it can read again to resume");
      }

      SignalReader reader =
          reading.reader().truth(Objects.requireNonNullElse(reading.truth, "state"));
      if (circuit != null) {
        reader.width(circuit.inputWidth());
      }
      Supplier<SignalSource> opener = () -> reading.resampled(() -> reader.open(file));
      // The other files, and a second reading, would say the same again.
      reader.messages(signals.isEmpty() ? terminal::notice : notice -> {});
      try (SignalSource source = opener.get()) {
        reader.notices(notice -> {});
        circuit = circuit != null ? circuit : fitted(unfitted, true, source.width());
        Origin origin = Origin.file(file.toString(), source, opener);
        Feed.Plan plan = new Feed.Plan(normalization, null, null, null);
        Take signal = Take.of(new Feed(origin, circuit, plan, terminal::notice), file.toString());
        requireScorable(signal, file, terminal);
        signals.add(signal);
        states = Math.max(states, source.stateNames().size());
      }
    }
    return new Input(Objects.requireNonNull(circuit), signals, states);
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

  private static Circuit fitted(CircuitFile circuit, boolean adapts, int channels) {
    Circuit fitted = (adapts ? circuit.withInputWidth(channels) : circuit).load();
    SweepPlan.requireLabels(fitted);
    if (fitted.inputWidth() != channels) {
      throw new InputException(
          "%s takes %s channel(s), but the signals have %s"
              .formatted(circuit.name(), fitted.inputWidth(), channels));
    }
    return fitted;
  }
}
