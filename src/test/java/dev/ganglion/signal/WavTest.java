package dev.ganglion.signal;

import static dev.ganglion.signal.Sources.drain;
import static dev.ganglion.signal.Sources.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.ganglion.OutputFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads what sox writes, and compares with what sox itself reads from the same file. */
class WavTest {
  @TempDir Path directory;
  private final SignalReader reader = new SignalReader();

  private byte[] sox(String arguments) throws IOException, InterruptedException {
    Process process;
    try {
      process =
          new ProcessBuilder(("sox -V0 -R " + arguments).split(" "))
              .directory(directory.toFile())
              .start();
    } catch (IOException absent) {
      return abort("sox is not installed");
    }
    byte[] output = process.getInputStream().readAllBytes();
    assertThat(process.waitFor()).isZero();
    return output;
  }

  private Path synthesise(String format) throws IOException, InterruptedException {
    sox(
        "-n -r 8000 "
            + format
            + " a.wav synth 0.05 "
            + (format.contains("-c") ? "sine 440 sine 700" : "sine 440")
            + " vol 0.9");
    return directory.resolve("a.wav");
  }

  private void assertSoxAgrees(double[][] frames) throws IOException, InterruptedException {
    ByteBuffer raw = ByteBuffer.wrap(sox("a.wav -t f64 -B -"));
    double[] expected = new double[raw.limit() / Double.BYTES];
    raw.asDoubleBuffer().get(expected);
    assertThat(Arrays.stream(frames).flatMapToDouble(Arrays::stream).toArray())
        .isNotEmpty()
        .containsExactly(expected, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-b 8",
        "-b 16",
        "-b 24",
        "-b 32",
        "-b 16 -B",
        "-b 24 -B",
        "-b 16 -B -c 3",
        "-b 24 -B -t wavpcm",
        "-e float -b 32",
        "-e float -b 64",
        "-e mu-law",
        "-e a-law",
        "-b 16 -c 2",
        "-b 24 -c 3"
      })
  void readsEveryEncoding(String format) throws Exception {
    SignalSource source = reader.open(synthesise(format));
    assertThat(source.sampleRate()).hasValue(8000);
    assertThat(source.length()).hasValue(400);
    assertSoxAgrees(drain(source));
  }

  @Test
  void readsAStreamOfUnknownLengthFromAPipeOrAFile() throws Exception {
    byte[] stream = sox("-n -r 8000 -b 24 -t wav - synth 0.05 sine 440");
    assertThat(drain(open(reader, stream))).hasNumberOfRows(400);
    assertThat(drain(reader.open(Files.write(directory.resolve("b"), stream))))
        .hasNumberOfRows(400);
  }

  @Test
  void passesOverExtraChunksBeforeAndAfterTheSamples() throws Exception {
    byte[] plain = Files.readAllBytes(synthesise("-b 16"));
    byte[] chunk = "LIST\3\0\0\0abc\0".getBytes(StandardCharsets.ISO_8859_1);
    byte[] padded = new byte[plain.length + 2 * chunk.length];
    ByteBuffer.wrap(padded)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(plain, 0, 36)
        .put(chunk)
        .put(plain, 36, plain.length - 36)
        .put(chunk)
        .putInt(4, padded.length - 8);
    assertSoxAgrees(drain(open(reader, padded)));
  }

  @Test
  void mixesDownForACircuitOfOneChannel() throws Exception {
    Path file = synthesise("-b 16 -c 2");
    double[] stereo = drain(reader.open(file))[7];
    assertThat(drain(reader.width(1).open(file))[7]).containsExactly((stereo[0] + stereo[1]) / 2);
  }

  @Test
  void refusesCompressedAndTruncatedFiles() throws Exception {
    Path compressed = synthesise("-e ima-adpcm");
    assertThatThrownBy(() -> reader.open(compressed)).hasMessageContaining("convert it");
    Path file = synthesise("-b 16");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 244));
    assertThatThrownBy(() -> drain(reader.open(file))).hasMessageContaining("after 100 of 400");
    assertThat(drain(reader.missing(Missing.SKIP).open(file))).hasNumberOfRows(100);
  }

  @Test
  void soxReadsWhatIsWritten() throws Exception {
    double[][] frames = {{0.5, -0.25}, {0.125, 0.75}};
    try (OutputFile file = OutputFile.create(directory.resolve("a.wav"))) {
      TableWriter writer = TableWriter.wav(file, 2, 8000);
      Arrays.stream(frames).forEach(writer::write);
      writer.finish();
      file.commit();
    }
    assertThat(drain(reader.open(directory.resolve("a.wav")))).isDeepEqualTo(frames);
    assertSoxAgrees(frames);
  }

  @ParameterizedTest
  @ValueSource(longs = {600_000_000, 1_200_000_000})
  void aHeaderCountsMoreThanTwoGibibytes(long samples) throws IOException {
    var header = new ByteArrayOutputStream();
    try (OutputFile pipe = OutputFile.borrowing(header, "wav")) {
      TableWriter.wav(pipe, 1, 8000, samples);
    }
    Path file = Files.write(directory.resolve("long.wav"), header.toByteArray());
    try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(header.size() + Float.BYTES * samples);
    }
    try (SignalSource source = reader.open(file)) {
      assertThat(source.length()).hasValue(samples);
    }
  }
}
