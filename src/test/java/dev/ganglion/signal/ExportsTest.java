package dev.ganglion.signal;

import static dev.ganglion.signal.Sources.drain;
import static dev.ganglion.signal.Sources.firstChannel;
import static dev.ganglion.signal.Sources.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What instruments write around their samples is left out, and nothing else is. */
class ExportsTest {
  static final Path FILES = Path.of("src/test/resources/tables");

  private final List<String> notices = new ArrayList<>();
  private final SignalReader reader = new SignalReader().notices(notices::add);

  static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  static double noise(int row) {
    return (row * row * 7 % 23 - 11) / 4.0;
  }

  private List<String> channels(String table) {
    return Sources.open(reader, table.getBytes(UTF_8)).channels();
  }

  @ParameterizedTest
  @CsvSource({
    "units-row.csv, Channel A, 6, 10000, -1.2",
    "preamble.csv, 1, 6, 64, -1.2",
    "two-clocks.tsv, ax/ay, 40, 0, 0.841",
    "repeated-stamps.csv, a, 40, 255.319, 0.841",
    "one-trace.atf, Trace #1, 40, 1000, 0.841",
    "long-header.lvm, a/b, 20, 1000, 0.841",
    "poses.csv, nose_x/nose_y/tail_x/tail_y, 40, 0, 300",
    "big-endian.wav, 1, 2, 8000, -0.5"
  })
  void readsWithNoOption(String file, String channels, int samples, double rate, double second) {
    SignalSource source = reader.open(FILES.resolve(file));
    assertThat(source.channels()).containsExactly(channels.split("/"));
    assertThat(source.sampleRate().orElse(0)).isEqualTo(rate);
    double[] values = firstChannel(drain(source));
    assertThat(values).hasSize(samples);
    assertThat(values[1]).isEqualTo(second);
  }

  @Test
  void aColumnAnswersToEachCellOfItsHeader() {
    Path prices = FILES.resolve("three-headers.csv");
    assertThat(firstChannel(drain(reader.columns(List.of("Close")).open(prices))))
        .startsWith(100.3, 98.8);
    assertThat(read(reader.columns(List.of("left")), "left,right\nforce,torque\n1.5,2\n")[0])
        .containsExactly(1.5);
  }

  @Test
  void aPointerIsNoSignal() {
    assertThatThrownBy(() -> reader.open(FILES.resolve("lfs-pointer.csv")))
        .hasMessageContainingAll("Git LFS pointer", "git lfs pull");
    assertThatThrownBy(() -> read(reader, "/annex/objects/MD5E-s12--ab.csv\n"))
        .hasMessageContaining("git annex get");
  }

  @Test
  void aRampStaysAChannelAndIsPointedOut() {
    assertThat(
            read(reader, "time,V,I\n" + rows(40, i -> i / 1000.0 + "," + i / 2.0 + "," + noise(i)))[
                2])
        .containsExactly(1, noise(2));
    assertThat(notices).anyMatch(notice -> notice.contains("\"V\" rises evenly"));
    assertThat(channels("y,slow\n" + rows(99, i -> noise(i) + "," + Math.sin(i / 1e3))))
        .containsExactly("y", "slow");
  }

  @Test
  void settingsBesideTheFirstSamplesAreLeftOut() {
    String scope =
        "Record Length,2500,,0.000,0.5,\nSample Interval,1e-3,,0.001,0.7,\n"
            + rows(30, i -> ",,," + (i + 2) / 1000.0 + "," + noise(i) + ",");
    SignalSource source = Sources.open(reader, scope.getBytes(UTF_8));
    assertThat(source.sampleRate()).hasValue(1000);
    assertThat(drain(source)).hasDimensions(32, 1);
  }

  @Test
  void blocksThatRepeatThePreambleAreOneSignal() {
    IntFunction<String> block =
        n ->
            "Interval=\t0.1 s\nStarted=\t"
                + n
                + "\nChannelTitle=\tECG\n"
                + rows(30, i -> i / 10.0 + "\t" + noise(i) + (i == 9 ? "\t#* stimulus" : ""));
    assertThat(read(reader, rows(5, block))).hasDimensions(150, 1);
    assertThat(notices).filteredOn(notice -> notice.contains("repeat")).hasSize(1);
    assertThat(notices).anyMatch(notice -> notice.startsWith("in:13: passing over comments"));
  }

  @Test
  void aSecondTableIsLeftForAnotherRun() {
    String two =
        "Frame,Fx\n"
            + rows(200, i -> i + "," + noise(i))
            + "\nTrajectories\n100\nFrame,X,Y\n"
            + rows(9, i -> i + "," + noise(i) + ",2");
    assertThat(read(reader, two)).hasDimensions(200, 1);
    assertThat(notices).anyMatch(notice -> notice.contains("another table, which skip=201 reads"));
    assertThat(read(reader.skip(201), two)).hasDimensions(9, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Channels/2/y/0.5/2/7|2",
        "500/0.5,1/2,3/7,4|1",
        "1600000000/4/5/2/7|2",
        "Gain,3/Offset,1/0.5,1/2,3/1,4|2"
      })
  void adviceOnAPreambleGivesTheSamples(String table, int skip) {
    String text = table.replace('/', '\n');
    assertThatThrownBy(() -> read(reader, text)).hasMessageContaining("skip=" + skip);
    assertThat(read(reader.skip(skip), text).length).isEqualTo(3);
  }

  @Test
  void aFirstRowFarFromTheRestIsPointedOut() {
    read(reader, "CH1,CH2\n60000,60000\n" + rows(30, i -> noise(i) + "," + noise(i + 5)));
    assertThat(notices).singleElement().asString().contains("far from the rest", "skip=2");
  }

  @Test
  void aChannelThatStartsLateIsBridgedOrPointedOut() {
    String table =
        "a,b,note\n" + rows(300, i -> noise(i) + "," + (i < 150 ? "" : noise(i + 1)) + ",");
    assertThat(read(reader, table)).hasDimensions(300, 1);
    assertThat(notices).anyMatch(notice -> notice.startsWith("in:152: column \"b\" starts late"));
    assertThat(read(reader.missing(Missing.HOLD), table)[0]).containsExactly(noise(0), noise(151));
    assertThat(notices).contains("in: missing values: 150, the first at in:2");
  }
}
