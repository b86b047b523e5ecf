package dev.ganglion.cli;

import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads back what a command wrote. */
final class Tables {
  private Tables() {}

  /** Every column of a .npy file, or of a CSV file after its header. */
  static double[][] read(Path file) {
    if (!file.toString().endsWith(".npy")) {
      try {
        return parse(Files.readString(file));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    try (SignalSource source = new SignalReader().open(file)) {
      List<double[]> rows = new ArrayList<>();
      for (double[] row = new double[source.width()]; source.next(row); ) {
        rows.add(row.clone());
      }
      return rows.toArray(double[][]::new);
    }
  }

  static double[][] parse(String csv) {
    return csv.lines()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }
}
