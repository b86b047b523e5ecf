package dev.ganglion.signal;

import dev.ganglion.OutputFile;
import java.nio.file.Path;
import java.util.Arrays;

/** Recordings for tests. */
public final class Tones {
  private Tones() {}

  /** Writes half a second of equally loud sine waves at 44.1 kHz. */
  public static Path write(Path path, double... hertz) {
    try (OutputFile file = OutputFile.create(path)) {
      TableWriter wav = TableWriter.wav(file, 1, 44_100);
      for (int t = 0; t < 22_050; t++) {
        double phase = 2 * Math.PI * t / 44_100;
        wav.write(new double[] {Arrays.stream(hertz).map(f -> Math.sin(f * phase) / 4).sum()});
      }
      wav.finish();
      file.commit();
    }
    return path;
  }
}
