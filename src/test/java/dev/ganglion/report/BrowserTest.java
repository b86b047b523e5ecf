package dev.ganglion.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.cli.Cli;
import dev.ganglion.report.internal.page.Palette;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens every kind of report in Chromium. None may log an error or ask for anything. */
class BrowserTest {
  private static final String CLOSE_UP_STATES = "#closeUp figure:nth-child(2)";
  private static final String WHOLE_STATES = "#whole figure:nth-child(2)";
  private static final double TRUE_ROW = 0.25;
  private static final double INFERRED_ROW = 0.75;

  private static Browser browser;

  @TempDir Path directory;

  @BeforeAll
  static void start() {
    browser = Browser.start().orElse(null);
  }

  @BeforeEach
  void needBrowser() {
    assumeTrue(browser != null, "chromium and chromedriver are not both on the PATH");
  }

  @AfterEach
  void pageWasQuiet() {
    if (browser != null) {
      assertThat(browser.errors()).isEmpty();
      assertThat(browser.requests()).isEmpty();
    }
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void aPaperRunOpensOnReadableRibbonsAndZooms() {
    open("run", "biowta");
    assertThat(browser.text("#whole h3"))
        .containsSubsequence("Signal", "States", "Output", "Rolling score", "Weights w", "error");
    assertThat(browser.text("h3")).contains("Poles and the unit circle");
    assertReadableRibbons(CLOSE_UP_STATES);

    String closeUp = browser.text("#closeUp output");
    List<?> before = browser.pictures("#whole .uplot canvas");
    browser.drag("#whole .u-over", 12);
    assertThat(browser.text("#whole output")).matches("steps 9\\d,\\d+ to 10\\d,\\d+");
    List<?> after = browser.pictures("#whole .uplot canvas");
    IntStream.range(0, after.size())
        .forEach(k -> assertThat(after.get(k)).as("plot " + k).isNotEqualTo(before.get(k)));
    assertReadableRibbons(WHOLE_STATES);
    assertThat(browser.text("#closeUp output")).isEqualTo(closeUp);

    browser.click("#whole .u-over");
    assertThat(browser.text("#closeUp output")).matches("steps 9\\d,\\d+ to 10\\d,\\d+");
    browser.doubleClick("#whole .u-over");
    assertThat(browser.text("#whole output")).isEqualTo("steps 0 to 200,000");

    assertThat(browser.text(".equations")).contains("exp(min(v, 1))");
    browser.click(".synapses[data-name=w] rect");
    assertThat(browser.text(".equations"))
        .contains("w += rate * modulator * post * pre")
        .doesNotContain("exp(min(v, 1))");
  }

  @Test
  void aThinnedPipeKeepsItsPeakAndEndsInFullDetail() {
    StringBuilder csv = new StringBuilder("y,state\n");
    for (int t = 0; t < 600_000; t++) {
      int state = t / 100 % 2;
      csv.append(t == 300_001 ? -7 : state == 0 || t % 2 == 0 ? 1 : -1)
          .append(',')
          .append(state)
          .append('\n');
    }
    Path page = directory.resolve("pipe.html");
    byte[] input = csv.toString().getBytes(StandardCharsets.UTF_8);
    Cli.pipe(input, "run", "biowta-plain", "-", "--set=order=1", "--truth=state", "--report", page)
        .ok();
    browser.open(page);
    assertReadableRibbons(CLOSE_UP_STATES);
    assertThat(browser.texts("#closeUp h3")).hasSize(3).noneMatch(title -> title.contains("every"));
    browser.drag("#whole .u-over", 20);
    assertThat(browser.readouts("#whole .u-over")).anyMatch(text -> text.contains("y: -7 to"));
  }

  @Test
  void theInnerLoopApproachesTheClosedForm() {
    open("run", "biowta", "--steps", 600, "--trace-step", 500);
    assertThat(browser.text("h2")).contains("The inner loop at step 500");
    List<?> lastDistances =
        browser.script(
            """
            return JSON.parse(document.getElementById("data").textContent).figures
              .find(figure => figure.title === "Distance from the closed form").marks
              .filter(mark => mark.name).map(mark => `${mark.name} ${mark.y[0] > -4} ${mark.y.at(-1) < -8}`)
            """);
    assertThat(lastDistances).isEqualTo(List.of("z true true", "n true true"));
  }

  @Test
  void aSpikingRunShowsARaster() {
    open("run", "cuba", "--set", "neurons=500", "--steps", 2000);
    assertThat(browser.text("#whole h3"))
        .containsSubsequence("Spikes", "Firing rate", "excitatory.v");
    assertThat(
            DoubleStream.of(0.3, 0.4, 0.5, 0.6, 0.7).mapToObj(y -> browser.row("#whole figure", y)))
        .anyMatch(row -> row.contains(Palette.BLUE));
    browser.click("#whole button");
    assertThat(browser.text("#whole output")).isEqualTo("steps 500 to 1,500");
  }

  @Test
  void aComparisonShowsBothOutputsAndTheirDifference() {
    Path page = directory.resolve("compare.html");
    Cli cli =
        Cli.run("compare", "biowta", "--with", "biowta-plain", "--steps", 3000, "--report", page);
    assertThat(cli.code()).isEqualTo(1);
    browser.open(page);
    assertThat(browser.text("body")).contains("they differ", "They first differ at step");
    assertThat(browser.text("#whole h3"))
        .containsSubsequence("Output", "Output of biowta-plain", "Difference");
    assertZooms("#whole figure");
  }

  @ParameterizedTest
  @CsvSource({
    "table1, Score against the oracle's,",
    "enhancements, Each against each,",
    "weights, Poles in the good run,",
    "theory, biowta-plain-oracle,",
    "asymmetry, By real pole, --runs=2",
    "vowels, Median score, --voices",
    "mocap, Median adjusted mutual information, --data"
  })
  void aReproductionDrawsItsFigures(String name, String figure, String option) {
    List<Object> command = new ArrayList<>(List.of("reproduce", name, "--closed-form"));
    command.addAll(List.of("--signals", 3, "--samples", 7000));
    if (option != null) {
      command.add(option.contains("=") ? option : option + "=" + recordings());
    }
    open(command.toArray());
    assertThat(browser.texts("h3")).contains(figure);
    assertThat(browser.text("table")).contains("95% interval");
    assertZooms("[data-figure]");
  }

  @Test
  void aSweepShowsItsTrials() {
    Path results = directory.resolve("trials.jsonl");
    open(
        "sweep",
        "biowta",
        "--vary=rate=1e-4:10:log",
        "--vary=order=2:4:int",
        "--trials=6",
        "--signals=2",
        "--samples=2000",
        "--results",
        results);
    assertThat(browser.texts("h3")).contains("Mean score", "Successful runs", "order and rate");
    assertThat(browser.texts("tr")).hasSize(7);
    assertZooms("[data-figure]");
  }

  @Test
  void aHeatMapShowsItsMatrixAndSavesItAsPictureAndTable() throws IOException {
    Path circuit =
        Files.writeString(
            directory.resolve("map.json"),
            TestCircuits.circuit(
                    """
            'populations': {'a': {'neuron': 'instant', 'size': 8, 'drive': 'i + t'},
                            'b': {'neuron': 'instant', 'size': 2, 'drive': 'in'}},
            'synapses': {'w': {'from': 'a', 'to': 'b.in', 'connect': 'j != 7',
                               'weight': '(j < 2) * (1 - 2 * i) * 0.3'}}
            """)
                .toJson());
    open("run", circuit, "--steps", 5);
    assertThat(browser.row("[data-figure]", 0.25).stream().distinct())
        .containsSubsequence("#b41e14", "#ffffff", "#dedcd4")
        .doesNotContain("#0550a0");
    assertThat(browser.row("[data-figure]", 0.75).get(20)).isEqualTo("#0550a0");
    assertThat(browser.save("[data-figure] button:last-child", directory))
        .hasFileName("w-a-b.csv")
        .hasContent("0.3,0.3,0,0,0,0,0,\n-0.3,-0.3,0,0,0,0,0,\n");
    BufferedImage picture = ImageIO.read(browser.save("[data-figure] button", directory).toFile());
    assertThat(picture.getRGB(picture.getWidth() / 5, picture.getHeight() / 4))
        .isEqualTo(0xffb41e14);
    assertThat(picture.getRGB(1, 1)).isEqualTo(0xffffffff);
    assertZooms("[data-figure]");

    List<String> activity =
        Files.readAllLines(browser.save("#whole figure button:last-child", directory));
    assertThat(activity).hasSize(6).endsWith("4,4,5,6,7,8,9,10,11");
    assertThat(browser.save("p button", directory)).content().startsWith("<svg xmlns");
  }

  @Test
  void aReceptiveFieldIsAPictureOfItsSendersShape() throws IOException {
    Path circuit =
        Files.writeString(
            directory.resolve("fields.json"),
            TestCircuits.circuit(
                    """
            'populations': {'a': {'neuron': 'instant', 'size': 15, 'shape': [3, 5], 'drive': 1},
                            'b': {'neuron': 'instant', 'size': 2, 'drive': 'in'}},
            'synapses': {'w': {'from': 'a', 'to': 'b.in', 'weight': 'if(i == 0, j < 5, -(j % 5 == 4))'}}
            """)
                .toJson());
    open("run", circuit, "--steps", 1);
    // A red top row on the left, and a blue last column on the right.
    List<String> top = browser.row("[data-figure]", 0.37);
    List<String> middle = browser.row("[data-figure]", 0.5);
    assertThat(top.lastIndexOf("#b41e14")).isBetween(top.size() * 2 / 5, top.size() / 2);
    assertThat(middle).doesNotContain("#b41e14");
    assertThat(middle.indexOf("#0550a0"))
        .isEqualTo(top.indexOf("#0550a0"))
        .isGreaterThan(top.size() * 4 / 5);
  }

  @Test
  void aSavedTableKeepsNamesAsText() throws IOException {
    Path signal =
        Files.writeString(directory.resolve("odd.csv"), "\"=1+\"\"a\"\"\",state\n2,@a\n-1,b\n");
    open("run", "biowta", signal, "--truth", "state");
    assertThat(browser.save("#whole figure button:last-child", directory))
        .hasContent("\"t\",\"'=1+\"\"a\"\"\"\n0,2\n1,-1\n");
    assertThat(browser.save(WHOLE_STATES + " button:last-child", directory))
        .content()
        .contains(",\"'@a\"\n1,");
  }

  @Test
  void namesStayText() throws IOException {
    String odd = "</script><b>&lt;'";
    Path circuit = directory.resolve("it's.json");
    Files.writeString(
        circuit,
        Circuit.shipped("biowta")
            .toJson()
            .replaceFirst("\"biowta\"", "\"" + odd + "\"")
            .replace("Competing", "<!--<script>")
            .replaceAll("\"delta(\\.mismatch)?\"", "\"" + odd + "\\\\\"$1\""));
    Path signal = directory.resolve("signal.csv");
    Files.writeString(signal, "<i>y,state\n" + ("1,<u>a\n-2," + odd + "\n").repeat(20));
    open("run", circuit, signal, "--truth", "state", "--separator", ",");
    assertThat(browser.texts("b, i, u")).isEmpty();
    assertThat(browser.text("h1")).startsWith(odd);
    assertThat(browser.text("#whole")).contains(odd + "\"\n[0]", "state <u>a");
    assertThat(browser.text("pre")).contains("it'\\''s.json'");
    browser.click(".population[data-name^='<'] rect");
    assertThat(browser.text(".equations")).startsWith(odd).contains("mismatch^2");
  }

  @Test
  void theBrowserWouldNoticeAnErrorAndARequest() throws IOException {
    String html = "<link rel=icon href=data:,><img src=absent.png><script>absent()</script>";
    browser.open(Files.writeString(directory.resolve("bad.html"), html));
    assertThat(browser.errors()).anyMatch(error -> error.contains("absent is not defined"));
    assertThat(browser.requests()).singleElement().asString().endsWith("absent.png");
  }

  private void open(Object... command) {
    Path page = directory.resolve("report.html");
    List<Object> words = new ArrayList<>(List.of(command));
    words.addAll(List.of("--report", page));
    Cli.run(words.toArray()).ok();
    assertThat(page.toFile().length()).isLessThan(5_000_000);
    browser.open(page);
  }

  /** Generated stand-ins for the recordings that two of the results need. */
  private Path recordings() {
    for (String name : List.of("a.wav", "e.wav", "i.wav", "o.wav", "u.wav", "series.csv")) {
      Path file = directory.resolve(name);
      Cli.run("generate", "--samples=20000", "--seed", (int) name.charAt(0), "--out", file).ok();
    }
    return directory;
  }

  private static void assertZooms(String figure) {
    String canvas = figure + " .uplot canvas";
    Object before = browser.pictures(canvas).get(0);
    browser.drag(figure + " .u-over", 100);
    assertThat(browser.pictures(canvas).get(0)).isNotEqualTo(before);
    browser.doubleClick(figure + " .u-over");
    assertThat(browser.pictures(canvas).get(0)).isEqualTo(before);
  }

  /** Several segments, each many pixels wide, and mostly in the same colour in both ribbons. */
  private static void assertReadableRibbons(String figure) {
    List<String> truth = browser.row(figure, TRUE_ROW);
    List<String> inferred = browser.row(figure, INFERRED_ROW);
    int pixels = truth.size();
    assertThat(truth).containsOnly(Palette.BLUE, Palette.ORANGE);
    assertThat(
            IntStream.range(1, pixels).filter(x -> !truth.get(x).equals(truth.get(x - 1))).count())
        .isBetween(5L, pixels / 20L);
    assertThat(IntStream.range(0, pixels).filter(x -> truth.get(x).equals(inferred.get(x))).count())
        .isGreaterThan(pixels * 3L / 4);
  }
}
