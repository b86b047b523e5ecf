package dev.ganglion.signal;

import static dev.ganglion.signal.Sources.drain;
import static dev.ganglion.signal.Sources.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.OutputFile;
import dev.ganglion.signal.internal.NumberTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NpyAndCsvTest {
  private static final Path SAVED = Path.of("src/test/resources/npy");
  private static final double[][] ARRAY = {{1, -2}, {3, 4}, {-5, 6}};

  @TempDir Path directory;
  private final SignalReader reader = new SignalReader();

  private Path write(String name, List<String> columns, double[][] rows) {
    try (OutputFile file = OutputFile.create(directory.resolve(name))) {
      TableWriter writer = TableWriter.of(file, columns);
      Arrays.stream(rows).forEach(writer::write);
      writer.finish();
      file.commit();
    }
    return directory.resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"f8", "f4-big-endian", "f2", "i2", "i8-fortran", "version2"})
  void readsWhatNumpySavedFromAFileOrAPipe(String name) throws IOException {
    Path file = SAVED.resolve(name + ".npy");
    byte[] bytes = Files.readAllBytes(file);
    assertThat(drain(reader.open(file))).isDeepEqualTo(ARRAY);
    assertThat(drain(open(reader, bytes))).isDeepEqualTo(ARRAY);
    assertThatThrownBy(() -> drain(open(reader, Arrays.copyOf(bytes, bytes.length - 1))))
        .hasMessageContaining("cut short");
  }

  @Test
  void takesVectorsAndRefusesOtherShapesAndTypes() {
    assertThat(Sources.firstChannel(drain(reader.open(SAVED.resolve("vector.npy")))))
        .containsExactly(1, 200, 3);
    assertThatThrownBy(() -> reader.open(SAVED.resolve("complex.npy")))
        .hasMessageContaining("astype(float)");
    assertThatThrownBy(() -> reader.open(SAVED.resolve("cube.npy")))
        .hasMessageContaining("(2, 2, 2)");
  }

  @Test
  void writesTheBytesThatNumpyWrites() {
    assertThat(write("a.npy", List.of("a", "b"), ARRAY))
        .hasSameBinaryContentAs(SAVED.resolve("f8.npy"));
  }

  @Test
  void csvNumbersReadBackBitForBit() {
    double[][] rows =
        new Random(1)
            .longs(2000)
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .mapToObj(value -> new double[] {value, Math.rint(value % 1e16), -0.0})
            .toArray(double[][]::new);
    assertThat(drain(reader.open(write("a.csv", List.of("a", "b", "c"), rows))))
        .isDeepEqualTo(rows);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1,5/2,7/3,1/4,0", "t state/1 5/2 7/3 1/4 0", ",a,b/0,1,5/1,2,7/2,3,1/3,4,0"})
  void aMatrixKeepsColumnsThatLookLikeTimeOrStates(String table) throws IOException {
    Path file = Files.writeString(directory.resolve("m.csv"), table.replace('/', '\n'));
    assertThat(NumberTable.read(file, 8).toArray())
        .isDeepEqualTo(new double[][] {{1, 5}, {2, 7}, {3, 1}, {4, 0}});
    assertThatThrownBy(() -> NumberTable.read(file, 7)).hasMessageContaining("more than 7");
  }

  @Test
  void aMatrixKeepsItsShapeAndHasNoGaps() {
    double[][] row = {{1, 2, 3}};
    List<String> names = List.of("a", "b", "c");
    assertThat(NumberTable.read(write("row.npy", names, row), 9).toArray()).isDeepEqualTo(row);
    Path gap = write("gap.csv", names, new double[][] {row[0], {1, Double.NaN, 3}});
    assertThatThrownBy(() -> NumberTable.read(gap, 9)).hasMessageContaining("gap.csv:3");
  }

  @Test
  void namesStayText() {
    List<String> names = List.of("=1+1", "a,\"b\"", "<b>x</b>\");System.exit(1);//");
    Path file = write("a.csv", names, new double[][] {{0.5, 2, 3}});
    try (SignalSource source = reader.open(file)) {
      assertThat(source.channels()).containsExactly("'=1+1", names.get(1), names.get(2));
    }
  }
}
