package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Normalization;
import dev.ganglion.circuit.internal.CircuitFile;
import dev.ganglion.engine.Checkpoint;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.experiment.internal.RunSetup;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that choose the signal for a circuit. */
final class SignalOptions {
  @Parameters(
      index = "0+", // The next free place: declare CircuitOptions before this mixin.
      arity = "0..1",
      paramLabel = "SIGNAL",
      description =
          "A table, WAV or .npy file, or - for standard input (default: the circuit's test inputs, or a generated signal).")
  @Nullable Path file;

  @Option(
      names = "--steps",
      paramLabel = "N",
      converter = Count.Positive.class,
      description =
          "Steps to take (default: all of a file, or the circuit's phases or test; else 200000 generated, 10000 if no inputs).")
  @Nullable Long steps;

  @Option(
      names = "--from",
      paramLabel = "N",
      converter = Count.class,
      description = "Start at this sample of the signal, counted from 0.")
  @Nullable Long from;

  @Option(
      names = "--normalize",
      paramLabel = "MODE",
      description = "whole, running or none (default: as the circuit's input says).")
  @Nullable Normalization normalization;

  @Mixin ReaderOptions reading;

  Feed.Plan plan(@Nullable Checkpoint resumed) {
    return new Feed.Plan(normalization, from, steps, resumed);
  }

  /** Starts a run on the signal, which must have the circuit's width unless that is open. */
  Run start(RunSetup setup, boolean anyWidth, Terminal terminal, Outputs outputs) {
    Supplier<SignalReader> readers = readers(setup.file(), anyWidth);
    if (file == null) {
      return setup.start();
    }
    outputs.reads("the signal", file);
    return setup.start(outputs.hold(origin(file, readers, terminal, outputs)));
  }

  /** What opens the signal any number of times, with its notices the first time; null if none. */
  @Nullable Supplier<Origin> repeatable(CircuitFile circuit, boolean anyWidth, Terminal terminal) {
    Supplier<SignalReader> readers = readers(circuit, anyWidth);
    Path path = file;
    if (path == null) {
      return null;
    }
    if (ReaderOptions.isPipe(path)) {
      throw new InputException(path + ": the signal is read many times, so it must be a file");
    }
    reading.resampled(() -> readers.get().messages(terminal::notice).open(path)).close();
    Supplier<SignalSource> again = () -> reading.resampled(() -> readers.get().open(path));
    return () -> Origin.file(path.toString(), again.get(), again);
  }

  private Supplier<SignalReader> readers(CircuitFile circuit, boolean anyWidth) {
    if (file == null && reading.needsFile()) {
      throw new InputException(
          "options such as --columns, --truth and --resample need a SIGNAL: a file, or - for a pipe");
    }
    if (file != null && circuit.inputWidth() == 0) {
      throw new InputException(circuit.name() + " has no inputs, so it cannot take " + file);
    }
    return () -> anyWidth ? reading.reader() : reading.reader().width(circuit.inputWidth());
  }

  private Origin origin(
      Path path, Supplier<SignalReader> readers, Terminal terminal, Outputs outputs) {
    SignalReader reader = readers.get().messages(terminal::notice).beforeWaiting(outputs::flush);
    SignalSource source = reading.open(path, reader, terminal);
    String name = ReaderOptions.name(path);
    return ReaderOptions.isPipe(path)
        ? Origin.pipe(name, source)
        : Origin.file(name, source, () -> reading.open(path, readers.get(), terminal));
  }
}
