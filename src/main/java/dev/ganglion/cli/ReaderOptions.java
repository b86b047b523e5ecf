package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.signal.Resampler;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how a signal file is read. */
final class ReaderOptions {
  @Option(
      names = "--columns",
      paramLabel = "A,B",
      description = "The input columns, by name or by number from 1 (default: all signals).")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--truth",
      paramLabel = "COLUMN",
      description = "The column of true states, which turns scoring on.")
  @Nullable String truth;

  @Option(
      names = "--resample",
      paramLabel = "HZ",
      description = "Filter and resample to this rate.")
  @Nullable Double resample;

  @Option(
      names = "--sample-rate",
      paramLabel = "HZ",
      description = "The signal's own rate, where its file does not say.")
  @Nullable Double sampleRate;

  @Mixin TableOptions table;

  /** Tells whether an option needs a file. A generated signal has its true states as "state". */
  boolean needsFile() {
    return !columns.isEmpty()
        || (truth != null && !truth.equalsIgnoreCase("state"))
        || Stream.of(resample, sampleRate).anyMatch(Objects::nonNull)
        || table.anyGiven();
  }

  /** Returns a new reader with these options. Pass what it opens through {@link #resampled}. */
  SignalReader reader() {
    SignalReader reader = table.reader().truth(truth);
    reader.columns(columns.stream().flatMap(list -> Stream.of(list.split(",", -1))).toList());
    if (sampleRate != null) {
      reader.sampleRate(hertz("--sample-rate", sampleRate));
    }
    return reader;
  }

  /** Opens a signal and applies --resample. */
  SignalSource resampled(Supplier<SignalSource> opener) {
    SignalSource source = opener.get();
    try {
      return resample == null ? source : Resampler.to(source, hertz("--resample", resample));
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  private static double hertz(String option, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(option + " needs a rate above 0");
    }
    return value;
  }

  /** Opens a file, a named pipe or "-", and applies --resample. */
  SignalSource open(Path path, SignalReader reader, Terminal terminal) {
    if (!isPipe(path)) {
      return resampled(() -> reader.open(path));
    }
    InputStream pipe =
        terminal
            .interruption()
            .guard(path.toString().equals("-") ? terminal.in() : namedPipe(path));
    return resampled(() -> reader.open(pipe, name(path)));
  }

  static String name(Path signal) {
    return signal.toString().equals("-") ? "standard input" : signal.toString();
  }

  static boolean isPipe(Path path) {
    return path.toString().equals("-")
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  private static InputStream namedPipe(Path path) {
    try {
      return new FileInputStream(path.toFile());
    } catch (IOException e) {
      throw InputException.of(path, e);
    }
  }
}
