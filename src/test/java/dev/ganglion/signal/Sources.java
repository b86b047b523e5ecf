package dev.ganglion.signal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;

/** Makes and drains signal sources for tests. */
final class Sources {
  private Sources() {}

  static SignalSource open(SignalReader reader, byte[] bytes) {
    return reader.open(new ByteArrayInputStream(bytes), "in");
  }

  static double[][] read(SignalReader reader, String text) {
    return drain(open(reader, text.getBytes(UTF_8)));
  }

  /** Returns every sample, with its true state appended if there is one. */
  static double[][] drain(SignalSource source) {
    try (source) {
      List<double[]> rows = new ArrayList<>();
      double[] sample = new double[source.width()];
      while (source.next(sample)) {
        double[] row = Arrays.copyOf(sample, sample.length + (source.hasTruth() ? 1 : 0));
        if (source.hasTruth()) {
          row[sample.length] = source.truth();
        }
        rows.add(row);
      }
      return rows.toArray(double[][]::new);
    }
  }

  static double[] firstChannel(double[][] rows) {
    return Arrays.stream(rows).mapToDouble(row -> row[0]).toArray();
  }

  static SignalSource of(double rate, int length, IntToDoubleFunction values) {
    return new SignalSource() {
      private int time;

      @Override
      public List<String> channels() {
        return List.of("y");
      }

      @Override
      public boolean next(double[] sample) {
        sample[0] = values.applyAsDouble(time);
        return time++ < length;
      }

      @Override
      public OptionalDouble sampleRate() {
        return OptionalDouble.of(rate);
      }
    };
  }
}
