package dev.ganglion.signal;

import static dev.ganglion.signal.Sources.drain;
import static dev.ganglion.signal.Sources.firstChannel;
import static dev.ganglion.signal.Sources.open;
import static dev.ganglion.signal.Sources.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.InputException;
import dev.ganglion.signal.internal.table.TextLines;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReadingTest {
  private static final double[][] LABELLED = {{0.5, 0}, {-1.25, 1}, {3, 1}, {2, 0}};
  private final SignalReader reader = new SignalReader();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y,state\n0.5,0\n-1.25,1\n3,1\n2,0\n",
        "y;state\r\n0,5;7\r\n-1,25;2\r\n3;2,0\r\n2;7",
        "Y\tSTATE\r0.5\trest\r-1.25\trun fast\r3\t Run Fast \r2\trest\r",
        "  y   state\n  0.5   0\n-1.25   1\n    3   1\n    2   0\n",
        "y state\n0,5 a\n-1,25 b\n3,0 b\n2,0 a\n",
        "y,\tstate\n0.5,\t0\n-1.25,\t1\n3,\t1\n2,\t0\n",
        "\ufeffy, state,\n0.5, 0,\n\n-1.25, 1,\n  \n3, 1,\n# note\n2, 0,\n,,\n",
        "My export\nRate,100\n\ny,state\n0.5,0\n-1.25,1\n3,1\n2,0\n",
        "sep=;\ny;state\n(mV);-\n0.5;0\n−1.25;1\n3e0;1\n+2;0\n",
        "\"y\",\"state\"\n\"0,5\",\"a,\nb\"\n\"-1,25\", \"c\"\"\"\n3,\"c\"\"\"\n2,\"a,\nb\"\n",
        "# y state\n0.5 0\n-1.25 1\n3 1\n2 0\n",
        ",y,state\n0,0.5,0\n1,-1.25,1\n2,3,1\n3,2,0\n",
        "\"y\" \"state\"\n\"1\" 0.5 \"a\"\n\"2\" -1.25 \"b\"\n\"3\" 3 \"b\"\n\"4\" 2 \"a\"\n",
        "state,y,Time (s)\n0,0.5,0\n1,-1.25,0.1\n1,3,0.25\n0,2,0.3\n",
        "at,y,state\n2024-01-01 10:00,0.5,0\n2024-01-01 10:01,-1.25,1\n"
            + "2024-01-01 10:02,3,1\n2024-01-01 10:03,2,0\n"
      })
  void everyFormGivesTheCleanResult(String table) {
    assertThat(read(reader.truth("state"), table)).isDeepEqualTo(LABELLED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5\n-1.25\n3\n2",
        "0,5\n-1,25\n3\n2",
        "5.0D-01\n-1.25D+00\n3\n2",
        "y,segment\n0.5,0\n-1.25,0\ny,segment\n3,1\n2,2",
        "y\n0.5\n(1.25)\n3\n2",
        "y\n0,5\n1,25-\n3\n2",
        "my signal\n0,5\n-1,25\n3,0\n2,0",
        "Recording 5\ny\n0.5\n-1.25\n3\n2",
        "y\nmV\n0.5\n-1.25\n3\n2",
        "0,0.5\n1,-1.25\n2,3\n3,2",
        "0.01 0.5\n0.02\t-1.25\n0.03 3\n0.04 2",
        ",0\n0,0.5\n1,-1.25\n2,3\n3,2",
        "t,y,label\n1,0.5,1\n2,-1.25,0\n4,3,1\n9,2,1"
      })
  void findsTheOneSignalColumn(String table) {
    assertThat(read(reader, table)).isDeepEqualTo(new double[][] {{0.5}, {-1.25}, {3}, {2}});
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void decodesNamesAndLabels(String charset) {
    byte[] bytes = "Größe,état\n0.5,é\n-1.25,è\n3,è\n2,é".getBytes(Charset.forName(charset));
    reader.columns(List.of("größe")).truth("ÉTAT");
    assertThat(drain(open(reader, bytes))).isDeepEqualTo(LABELLED);
  }

  @Test
  void anotherCodePageNeedsItsName() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] bytes = "y,фаза\n0.5,а\n-1.25,б\n3,б\n2,а".getBytes(cyrillic);
    assertThatThrownBy(() -> open(reader.truth("фаза"), bytes))
        .hasMessageContaining("the setting encoding");
    assertThat(drain(open(reader.encoding(cyrillic), bytes))).isDeepEqualTo(LABELLED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y/1/NaN/2|in:3: column \"y\" holds \"NaN\"",
        "NaN/1/2|in:1:",
        "y/#DIV!/1/2|in:2:",
        "y/abc/1/2|in:2: column \"y\" holds \"abc\", which is not a number",
        "y/1/2/1f|in:4:",
        "y/1/1e999|in:3:",
        "y/1/\"\"/2|in:3: column \"y\" has no value",
        "a,b/oops,2.5/3,1/2,2|in:2:",
        "a,b/1.5,2/3/2,2|in:3: the row has one cell",
        "a,b/1.5,2/3,1/2,2/1,2,3/4,4|in:5: the row has 3 cells",
        "y,state/0,5,1/1,5,0|in:1: the header has 2 columns",
        "1,5/2,25/1,75|decimal=comma or separator=comma",
        "a;b/1,234;5/2,345;6|decimal=comma or point",
        "0,1/0.3,0.2/0.1,0.7|header=yes or no",
        "a,b/1,\"open/2,3|in:2: a quote opens",
        "t,y/0,1.5/1,2/2,0.5/3,1/4,7/Total,12|in:7: the row has \"Total\" for its time",
        "at,y/10:00,1.5/10:01,2/10:02,0.5/10:03,1/Total,5|in:6: the row has \"Total\" for its time",
        "[0.5, 2, 3]|is JSON",
        "{\"y\": 1}|is JSON",
        "y|no samples",
        "# nothing|no samples"
      })
  void refusesWithPlaceAndCause(String table, String message) {
    assertThatThrownBy(() -> read(reader, table.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void optionsSettleWhatIsAmbiguous() {
    assertThat(read(new SignalReader().decimal(','), "1,5\n2,25")[1]).containsExactly(2.25);
    assertThat(read(new SignalReader().separator(','), "1,5\n2,25")[1]).containsExactly(2, 25);
    assertThat(read(new SignalReader().decimal('.'), "a;b\n1,234;5")[0]).containsExactly(1234, 5);
    assertThat(read(new SignalReader().header(true), "10,20\n0.5,2")[0]).containsExactly(0.5, 2);
    assertThat(read(new SignalReader().skip(1), "2024\n0.5\n2")[0]).containsExactly(0.5);
  }

  @Test
  void aDecimalCommaMayFirstAppearLate() {
    assertThat(read(reader, "0\n".repeat(500) + "0,5")[500]).containsExactly(0.5);
  }

  @Test
  void choosesColumnsByNameOrNumber() {
    String table = "alpha,beta (mV),gamma\n1.5,2,3\n";
    assertThat(read(reader.columns(List.of("3", "Beta")), table)[0]).containsExactly(3, 2);
    assertThatThrownBy(() -> read(reader.columns(List.of("gama")), table))
        .hasMessageContaining("did you mean \"gamma\"");
    assertThatThrownBy(() -> read(new SignalReader().width(1), table))
        .hasMessageContainingAll("takes 1 channel", "the setting columns");
  }

  @Test
  void tellsOfATableThatLooksTransposed() {
    List<String> notices = new ArrayList<>();
    String row = "0.5,".repeat(40) + "1\n";
    read(reader.notices(notices::add), row);
    assertThat(notices).singleElement().asString().contains("more channels (41)", "transpose");
    assertThatThrownBy(() -> read(reader.width(1), row)).hasMessageContaining("transpose");
  }

  @Test
  void anUnnamedTimeColumnOnALivePipeIsLeftOutOrPointedOut() {
    List<String> rows = IntStream.range(0, 40).mapToObj(t -> t + " " + t % 3 + ".5\n").toList();
    List<String> notices = new ArrayList<>();
    drain(reader.notices(notices::add).open(livePipe(new ArrayDeque<>(rows)), "pipe"));
    assertThat(notices).singleElement().asString().contains("rises evenly");
    assertThat(firstChannel(drain(reader.width(1).open(livePipe(new ArrayDeque<>(rows)), "pipe"))))
        .startsWith(0.5, 1.5, 2.5, 0.5);
  }

  @Test
  void aLivePipeSaysWhyItWaits() {
    List<String> notices = new ArrayList<>();
    Deque<String> writes = new ArrayDeque<>(List.of("1,2\n", "3,4\n", "5,6.5\n"));
    assertThat(drain(reader.notices(notices::add).open(livePipe(writes), "pipe"))[0])
        .containsExactly(1, 2);
    assertThat(notices).singleElement().asString().contains("separator=comma", "waiting");
  }

  @Test
  void aHeaderWhoseNamesArePartlyNumbersIsNoSample() {
    for (String header : List.of("t,0", "Time (s),440", "Run 7\nframe,1")) {
      assertThat(firstChannel(read(reader, header + "\n0,0.5\n1,-0.2\n2,1.5\n3,0.7\n")))
          .containsExactly(0.5, -0.2, 1.5, 0.7);
    }
    assertThat(firstChannel(read(reader, "0.5,i\n-0.2,a\n1.5,a\n"))).hasSize(3);
    assertThat(firstChannel(read(reader, "time,0.5\ntime,-0.2\ntime,1.5\n"))).hasSize(3);
    assertThat(firstChannel(read(reader.truth("phase"), "0,phase\n0.5,a\n-0.2,b\n")))
        .containsExactly(0.5, -0.2);
  }

  @Test
  void takesTheRateFromATimeColumn() {
    assertThat(open(reader, "millis,y\n0,1\n4,5\n8,2\n".getBytes(UTF_8)).sampleRate())
        .hasValue(250);
    assertThat(open(reader, "time,y\n0,1\n0.004,5\n0.008,2\n".getBytes(UTF_8)).sampleRate())
        .hasValue(250);
    assertThat(open(reader, "t,y\n0,1\n1,5\n2,2\n".getBytes(UTF_8)).sampleRate()).isEmpty();
  }

  @Test
  void bridgesGapsAsAsked() {
    String table = "y\nNA\n1\nnan\nx\n4\ninf\n";
    assertThat(firstChannel(read(reader.missing(Missing.HOLD), table)))
        .containsExactly(1, 1, 1, 1, 4, 4);
    assertThat(firstChannel(read(reader.missing(Missing.LINEAR), table)))
        .containsExactly(1, 1, 2, 3, 4, 4);
    assertThat(firstChannel(read(reader.missing(Missing.ZERO), table)))
        .containsExactly(0, 1, 0, 0, 4, 0);
    assertThat(firstChannel(read(reader.missing(Missing.SKIP), table))).containsExactly(1, 4);
    assertThatThrownBy(() -> read(reader.missing(Missing.HOLD), "y\nNA\nNA"))
        .hasMessageContaining("no value to fill");
  }

  @Test
  void readsGzip() throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(bytes)) {
      gzip.write("y\n0.5\n2\n".getBytes(UTF_8));
    }
    assertThat(firstChannel(drain(open(reader, bytes.toByteArray())))).containsExactly(0.5, 2);
  }

  @Test
  void refusesAnEndlessLine() {
    assertThatThrownBy(() -> read(reader, "1".repeat(TextLines.LONGEST + 1)))
        .hasMessageContaining("the line is longer");
  }

  @Test
  void aLivePipeGivesEachSampleBeforeTheNextArrives() {
    Deque<String> writes = new ArrayDeque<>(List.of("y\r\n", "1\r\n", "2.5\r", "\n3\n"));
    InputStream pipe = livePipe(writes);
    List<Integer> waits = new ArrayList<>();
    SignalSource source = reader.beforeWaiting(() -> waits.add(writes.size())).open(pipe, "pipe");
    double[] sample = new double[1];
    for (int unwritten = 2; unwritten >= 0; unwritten--) {
      assertThat(source.next(sample)).isTrue();
      assertThat(writes).hasSize(unwritten);
    }
    assertThat(sample).containsExactly(3);
    assertThat(waits).containsExactly(4, 3, 2, 1);
  }

  /** Has nothing ready until it is asked, and then gives one write. */
  private static InputStream livePipe(Deque<String> writes) {
    return new InputStream() {
      @Override
      public int read() {
        throw new UnsupportedOperationException();
      }

      @Override
      public int read(byte[] target, int offset, int length) {
        if (writes.isEmpty()) {
          return -1;
        }
        byte[] bytes = writes.remove().getBytes(UTF_8);
        System.arraycopy(bytes, 0, target, offset, bytes.length);
        return bytes.length;
      }
    };
  }
}
