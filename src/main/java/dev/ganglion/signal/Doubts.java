package dev.ganglion.signal;

import java.util.List;
import java.util.function.Consumer;

/** Tells of channels that look mistaken, where that shows only once samples have been read. */
final class Doubts {
  private static final int ROWS_JUDGED = 32;
  private static final int FEWEST_CHANNELS_TO_DOUBT = 16;

  private final String file;
  private final List<String> channels;
  private final Consumer<String> notices;
  private final double[] firstChannel = new double[ROWS_JUDGED];
  private long samples;

  Doubts(String file, List<String> channels, Consumer<String> notices) {
    this.file = file;
    this.channels = channels;
    this.notices = notices;
  }

  void add(double[] sample) {
    if (samples < ROWS_JUDGED && channels.size() > 1) {
      firstChannel[(int) samples] = sample[0];
      if (samples == ROWS_JUDGED - 1 && ColumnKinds.isEven(firstChannel)) {
        notices.accept(
            "%s: column %s rises evenly, as time does, but is taken as a signal; see --columns"
                .formatted(file, Cells.quoted(channels.get(0))));
      }
    }
    samples++;
  }

  void finish() {
    if (looksTransposed(channels.size()) && samples < channels.size()) {
      notices.accept(
          "%s: has more channels (%s) than samples (%s); if time runs along the rows, transpose it"
              .formatted(file, channels.size(), samples));
    }
  }

  static boolean looksTransposed(int channels) {
    return channels >= FEWEST_CHANNELS_TO_DOUBT;
  }
}
