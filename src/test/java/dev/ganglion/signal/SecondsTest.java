package dev.ganglion.signal;

import static dev.ganglion.signal.ExportsTest.FILES;
import static dev.ganglion.signal.ExportsTest.noise;
import static dev.ganglion.signal.ExportsTest.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each sample has the file's own time. */
class SecondsTest {
  private final List<String> notices = new ArrayList<>();
  private final SignalReader reader = new SignalReader().notices(notices::add);

  private SignalSource open(String table) {
    return Sources.open(reader, table.getBytes(UTF_8));
  }

  private static double[] each(SignalSource source, ToDoubleFunction<SignalSource> property) {
    DoubleStream.Builder all = DoubleStream.builder();
    while (source.next(new double[source.width()])) {
      all.add(property.applyAsDouble(source));
    }
    return all.build().toArray();
  }

  private static double switchTime(SignalSource source) {
    double[] sample = {-1};
    while (sample[0] < 0) {
      assertThat(source.next(sample)).isTrue();
    }
    return source.seconds();
  }

  @Test
  void aGapCountsAndIsToldOnce() {
    assertThat(switchTime(reader.open(FILES.resolve("time-gap.csv")))).isEqualTo(3620);
    assertThat(notices)
        .filteredOn(notice -> notice.contains("gap of"))
        .singleElement()
        .asString()
        .contains("(3600 s)");
  }

  @Test
  void skippedRowsCountWithOrWithoutAClock() {
    reader.missing(Missing.SKIP);
    assertThat(switchTime(reader.open(FILES.resolve("skipped-rows.csv")))).isEqualTo(20);
    reader.sampleRate(10);
    assertThat(each(open("y\n1\nNaN\nNaN\n2\n"), SignalSource::seconds)).containsExactly(0, 0.3);
    assertThat(each(open("y\n1\nNaN\nNaN\n2\n"), SignalSource::endSeconds))
        .containsExactly(0.1, 0.4);
  }

  @Test
  void aSampleThatWaitsToBeBridgedKeepsItsTime() {
    reader.missing(Missing.LINEAR);
    assertThat(each(open("t,y\n0,1\n0.1,\n0.2,\n0.3,4\n5,2\n"), SignalSource::seconds))
        .containsExactly(0, 0.1, 0.2, 0.3, 5);
  }

  @Test
  void framesThatAnIndexLeavesOutCountAtAGivenRate() {
    reader.sampleRate(50);
    assertThat(each(open("frame,y\n7,1\n8,3\n9,2\n59,5\n"), SignalSource::seconds))
        .containsExactly(0, 0.02, 0.04, 1.04);
  }

  @Test
  void theResamplerCarriesTheGap() {
    assertThat(switchTime(Resampler.to(reader.open(FILES.resolve("time-gap.csv")), 5)))
        .isEqualTo(3620);
    String even = "time,y\n" + rows(30, i -> i / 10.0 + "," + noise(i));
    assertThat(each(Resampler.to(open(even), 3), SignalSource::seconds))
        .startsWith(0, 1 / 3.0, 2 / 3.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time|2024-03-31T00:30:00+01:00;2024-03-31T01:30:00+01:00;2024-03-31T03:30:00+02:00|0;3600;7200",
        "date|2024-02-28;2024-02-29;2024-03-01;2024-03-04|0;86400;172800;432000",
        "at|01/02/2024 23:00;02/02/2024 00:00;02/02/2024 01:00|0;3600;7200",
        "at|01/02/2024 11:00 PM;01/03/2024 12:00 AM;01/03/2024 01:00 AM|0;3600;7200",
        "at|31-Jan-2024 23:59:59;01-Feb-2024 00:00:00;01-Feb-2024 00:00:01|0;1;2",
        "at|23:59:59.5;00:00:00.0;00:00:00.5|0;0.5;1",
        "Time (min)|0;0.5;1|0;30;60",
        "Date|45292;45293;45294|0;86400;172800",
        "time_us|100;350;600|0;0.00025;0.0005",
        "timestamp|1700000000000;1700000000021;1700000000039|0;0.021;0.039",
        "time|0;0.1;0.2;0;0.1|0;0.1;0.2;0.3;0.4",
        "Time (s)|0;0;1;1;2;2|0;0.5;1;1.5;2;2.5"
      })
  void readsStamps(String name, String stamps, String seconds) {
    String[] cells = stamps.split(";");
    String table = name + ",y\n" + rows(cells.length, i -> cells[i] + "," + noise(i));
    assertThat(each(open(table), SignalSource::seconds))
        .containsExactly(Stream.of(seconds.split(";")).mapToDouble(Double::parseDouble).toArray());
  }

  @Test
  void trialsAreCountedAndAreNoChannel() {
    String table =
        "sweep,time,y,part\n"
            + rows(6, i -> (7 - i / 2) + "," + i % 2 / 10.0 + "," + noise(i) + "," + i / 3);
    assertThat(open(table).channels()).containsExactly("y", "part");
    assertThat(each(open(table), SignalSource::trial)).containsExactly(0, 0, 1, 1, 2, 2);
    assertThat(notices).noneMatch(notice -> notice.contains("runs back"));
    reader.trials("part");
    assertThat(open(table).channels()).containsExactly("y");
    assertThat(each(open(table), SignalSource::trial)).containsExactly(0, 0, 0, 1, 1, 1);
    assertThat(notices).anyMatch(notice -> notice.startsWith("in:4: the time runs back"));
  }
}
