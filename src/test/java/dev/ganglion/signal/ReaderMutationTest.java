package dev.ganglion.signal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Damaged files give finite samples or an {@link InputException}, and nothing else. */
@Timeout(600)
class ReaderMutationTest {
  private static final int MUTANTS = Integer.getInteger("mutants", 1000);
  private static final byte[] TELLING = "\0\n\r\t ,;.\"#-e019(".getBytes(UTF_8);

  @Test
  void tables() {
    mutate("Title\n\ntime,y,state\n0,1.5,a\n0.1,-2e3,\"b\"\n0.2,3,a\n".getBytes(UTF_8));
    mutate("y;z\r\n1,5;2\r\n-2;1.000,5\r\n".getBytes(UTF_16));
    mutate("# a b\n1 2\n3,5 4\n".getBytes(UTF_8));
    mutate(",0\n0,1\n1,5\n".getBytes(UTF_8));
  }

  @Test
  void wav() {
    var bytes = new ByteArrayOutputStream();
    try (OutputFile file = OutputFile.borrowing(bytes, "wav")) {
      TableWriter writer = TableWriter.wav(file, 2, 8000);
      writer.write(new double[] {0.5, -1});
      writer.write(new double[] {1, 0.25});
    }
    mutate(bytes.toByteArray());
  }

  @Test
  void npy() throws IOException {
    mutate(Files.readAllBytes(Path.of("src/test/resources/npy/f8.npy")));
    mutate(Files.readAllBytes(Path.of("src/test/resources/npy/i8-fortran.npy")));
  }

  private static void mutate(byte[] original) {
    Random random = new Random(6);
    int refused = 0;
    for (int i = 0; i < MUTANTS; i++) {
      byte[] mutant = original;
      for (int edits = random.nextInt(4); edits >= 0 && mutant.length > 0; edits--) {
        mutant = edit(mutant.clone(), random);
      }
      SignalReader reader = new SignalReader().missing(Missing.values()[random.nextInt(5)]);
      reader.truth(random.nextInt(4) == 0 ? "2" : null);
      try {
        double[][] rows = Sources.drain(Sources.open(reader, mutant));
        assertThat(Arrays.stream(rows).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite))
            .isTrue();
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith("in:");
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(HexFormat.of().formatHex(mutant), e);
      }
    }
    assertThat(refused).isStrictlyBetween(0, MUTANTS);
  }

  private static byte[] edit(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length);
    switch (random.nextInt(8)) {
      case 0 -> {
        return Arrays.copyOf(bytes, at);
      }
      case 1 -> System.arraycopy(bytes, at, bytes, at / 2, bytes.length - at);
      case 2 -> Arrays.fill(bytes, at, Math.min(bytes.length, at + 4), (byte) -random.nextInt(2));
      case 3, 4 -> bytes[at] = (byte) random.nextInt(256);
      default -> bytes[at] = TELLING[random.nextInt(TELLING.length)];
    }
    return bytes;
  }
}
