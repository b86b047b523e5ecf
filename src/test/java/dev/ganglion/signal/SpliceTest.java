package dev.ganglion.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ganglion.InputException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpliceTest {
  @TempDir Path dir;

  private Recording tone(double... hertz) {
    return Recording.read(Tones.write(dir.resolve("tone.wav"), hertz), 8000);
  }

  private static double amplitude(Recording recording, double hertz) {
    double cosine = 0;
    double sine = 0;
    for (int t = 1000; t < 3000; t++) {
      cosine += recording.value(t) * Math.cos(2 * Math.PI * hertz * t / 8000);
      sine += recording.value(t) * Math.sin(2 * Math.PI * hertz * t / 8000);
    }
    return Math.hypot(cosine, sine);
  }

  @Test
  void resamplingKeepsTheWholeBandAndLetsNothingFoldIntoIt() {
    Recording recording = tone(400, 3900, 4200);
    assertThat(recording.length()).isEqualTo(4000);
    assertThat(amplitude(recording, 3900) / amplitude(recording, 400)).isCloseTo(1, within(0.01));
    assertThat(amplitude(recording, 8000 - 4200) / amplitude(recording, 400)).isLessThan(0.001);
  }

  @Test
  void eachDwellPlaysItsOwnRecordingEvenWhenItIsTheLonger() {
    double[] hertz = {500, 2000};
    Splice law = new Splice(List.of(tone(hertz[0]), tone(hertz[1])), new Dwell(5000, 6000));
    Generator signal = law.take(1, 30_000).play();
    double[] sample = new double[1];
    double[] crossings = new double[2];
    double[] samples = new double[2];
    double squares = 0;
    for (int t = 0; t < 30_000; t++) {
      double before = sample[0];
      int state = signal.next(sample);
      crossings[state] += before < 0.1 && sample[0] >= 0.1 ? 1 : 0;
      samples[state]++;
      squares += sample[0] * sample[0];
    }
    assertThat(8000 * crossings[0] / samples[0]).isCloseTo(hertz[0], within(5.0));
    assertThat(8000 * crossings[1] / samples[1]).isCloseTo(hertz[1], within(5.0));
    assertThat(squares / 30_000).isCloseTo(1, within(1e-3));
  }

  @Test
  void refusesSilence() {
    assertThatThrownBy(() -> tone(0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("silent");
  }
}
