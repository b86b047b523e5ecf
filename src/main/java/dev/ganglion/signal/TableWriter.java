package dev.ganglion.signal;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.signal.internal.binary.BinaryWriter;
import dev.ganglion.signal.internal.table.CsvWriter;
import java.util.List;
import java.util.Locale;

/** Streams rows of numbers to a file. Call {@link #finish}, then commit the file. */
public interface TableWriter {
  /** Writes one row. */
  void write(double[] row);

  /** Completes a header whose counts were not known at the start. */
  default void finish() {}

  /** Writes a NumPy array of doubles to ".npy", a table with tabs to ".tsv", and else CSV. */
  static TableWriter of(OutputFile file, List<String> columns) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.(wav|json|npz|xlsx?|mat|h5|parquet|gz|zip)")) {
      throw new InputException(file + ": this table can be written as .csv, .tsv or .npy only");
    }
    return name.endsWith(".npy")
        ? BinaryWriter.npy(file, columns.size())
        : new CsvWriter(file, columns, name.endsWith(".tsv") ? '\t' : ',');
  }

  /** Writes WAV audio in 32-bit floating point, which does not clip. */
  static TableWriter wav(OutputFile file, int channels, int sampleRate) {
    return wav(file, channels, sampleRate, 0);
  }

  /**
   * Writes WAV audio whose length is known at the start, so that it can be RF64 if it needs more
   * than the 4 GiB that a plain header can count.
   *
   * @since 0.2
   */
  static TableWriter wav(OutputFile file, int channels, int sampleRate, long samples) {
    return BinaryWriter.wav(file, channels, sampleRate, samples);
  }
}
