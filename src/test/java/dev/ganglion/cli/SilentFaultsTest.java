package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.TestCircuits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs that once gave a wrong number or the wrong advice. */
class SilentFaultsTest {
  @TempDir Path directory;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  @Test
  void columnsThatAreNamedAfterOtherInputsArePointedOut() throws IOException {
    Path circuit =
        file(
            "c.json",
            TestCircuits.circuit(
                    "'populations': {'x': {'neuron': 'input', 'size': 2}, 'r': {'neuron': 'input'}}")
                .toJson());
    Path table = file("s.csv", "r,x0,x1\n0.5,1.5,2.5\n");
    assertThat(Cli.run("run", circuit, table).ok().err()).contains("choose the columns x0,x1,r");
    Cli advised = Cli.run("run", circuit, table, "--columns=x0,x1,r", "--record=r").ok();
    assertThat(advised.out()).endsWith("0,0.5\n");
    assertThat(advised.err()).doesNotContain("by name");
  }

  @Test
  void aParameterThatAPhaseOverridesIsPointedOut() {
    assertThat(Cli.run("run", "wilson-cowan", "--set=stimulus=2").ok().err())
        .contains("the phase \"stimulus\" has its own stimulus");
    assertThat(Cli.run("run", "wilson-cowan", "--set=strength=2").ok().err()).isEmpty();
  }

  @Test
  void columnsHaveDistinctNames() throws IOException {
    Path circuit =
        file(
            "c.json",
            """
        {"format": 1, "populations": {
          "x": {"neuron": "instant", "size": 11, "drive": "i"},
          "x1": {"neuron": "instant", "drive": "99"},
          "y": {"neuron": "instant", "drive": "5"}}}""");
    assertThat(Cli.run("run", circuit, "--steps=1", "--record=x,x1,y").ok().out())
        .contains("t,x[0],x[1],", ",x[10],x1[0],y0\n", ",10,99,5\n");
    assertThat(Cli.run("run", circuit, "--steps=1", "--record=x").ok().out()).contains(",x10\n");
  }

  @ParameterizedTest
  @CsvSource({"-1, 1", "-10, -9", "0.25, 0.5", "9, 10"})
  void asymmetryTakesTheStatesInAscendingOrder(String low, String high) throws IOException {
    String cycle =
        "0,%1$s\n0,%1$s\n0,%1$s\n1,%1$s\n".formatted(low) + ("1," + high + "\n").repeat(4);
    Path both = file("both.csv", "label,state\n" + cycle.repeat(10));
    assertThat(Cli.run("score", both, "--json").ok().json().get("asymmetry").asDouble())
        .isEqualTo(0.25);
  }

  private Path sign() throws IOException {
    return file(
        "sign.json",
        """
        {"format": 1, "output": "z", "synapses": {"w": {"from": "x", "to": "z.input", "weight": [[1], [-1]]}},
         "populations": {"x": {"neuron": "input", "normalize": "none"},
                         "z": {"neuron": "instant", "size": 2, "drive": "input"}}}""");
  }

  @ParameterizedTest
  @CsvSource({"time-gap.csv, 3620", "skipped-rows.csv, 20"})
  void theSwitchInAnExportIsAtItsTrueTime(String name, double seconds) throws IOException {
    Path table = Path.of("src/test/resources/tables", name);
    String segments = Cli.run("run", sign(), table, "--missing=skip", "--segments=-").ok().out();
    assertThat(Tables.parse(segments)[1][3]).isEqualTo(seconds);
  }

  @Test
  void segmentsDoNotOverlapWhereTimeStampsJitter() throws IOException {
    StringBuilder table = new StringBuilder("time (s),y\n");
    for (int row = 0; row < 200; row++) {
      table.append(row + 0.2 * Math.sin(row * row)).append(row / 3 % 2 == 0 ? ",1.5\n" : ",-1.5\n");
    }
    double[][] rows =
        Tables.parse(
            Cli.run("run", sign(), file("y.csv", table.toString()), "--segments=-").ok().out());
    assertThat(rows.length).isEqualTo(67);
    for (int k = 1; k < rows.length; k++) {
      assertThat(rows[k - 1][4]).isBetween(rows[k - 1][3], rows[k][3]);
    }
  }

  /** The level changes after 20 rows at 1 Hz. A gap or missing rows come before that. */
  @ParameterizedTest
  @CsvSource({"3600, 0, 3620", "0, 5, 20", "100, 5, 120"})
  void segmentsHaveTheFilesOwnSeconds(int gap, int missing, int switchTime) throws IOException {
    Path sign = sign();

    StringBuilder table = new StringBuilder("time (s),y\n");
    for (int row = 0; row < 40; row++) {
      String value = row >= 10 && row < 10 + missing ? "NaN" : row < 20 ? "1.5" : "-1.5";
      table.append(500 + row + (row < 20 ? 0 : gap)).append(',').append(value).append('\n');
    }
    Path track = directory.resolve("track.txt");
    Cli result =
        Cli.run(
            "run",
            sign,
            file("y.csv", table.toString()),
            "--missing=skip",
            "--segments=-",
            "--segments",
            track);
    int cut = 20 - missing;
    assertThat(Tables.parse(result.ok().out()))
        .isDeepEqualTo(
            new double[][] {{0, cut, 0, 0, 20}, {cut, cut + 20, 1, switchTime, switchTime + 20}});
    assertThat(track).content().contains("\n" + switchTime + ".000000\t");
  }

  @Test
  void weightsInAnotherFormatAreToldWhatIsWanted() throws IOException {
    Path npy = directory.resolve("w.npy");
    Cli.run("generate", "--samples=3", "--out", npy).ok();
    Cli.run("run", "biowta", "--init", npy).refused("w.npy: --init takes JSON", "{\"w\": [[");
    Cli.run("check", "biowta", "--init", file("w.csv", "1,2\n3,4\n")).refused("--init takes JSON");
  }

  @Test
  void transposingIsAdvisedOnlyWhereItIsTheCause() throws IOException {
    String row = "0.5,".repeat(2999) + "1\n";
    assertThat(Cli.run("run", "adaptive", file("wide.csv", row.repeat(3))).ok().err())
        .contains("more channels (3000) than samples (3)", "transpose");
    Cli.run("run", "adaptive", directory.resolve("wide.csv"), "--set=models=100", "--set=order=100")
        .refused("3000 channels", "transpose");
    Cli broken = Cli.run("run", "adaptive", directory.resolve("wide.csv"), "--set=models=0");
    assertThat(broken.refused("models").err()).doesNotContain("transpose");
  }

  @Test
  void eachComparedCircuitTakesItsOwnWeights() throws IOException {
    String json =
        """
        {"format": 1, "populations": {"a": {"neuron": "instant", "drive": "1"}, "b": {"neuron": "instant", "drive": "input"}},
         "synapses": {"%s": {"from": "a", "to": "b.input", "weight": %s}}}""";
    Path first = file("a.json", json.formatted("u", 1));
    Path second = file("b.json", json.formatted("v", 2));
    Path both = file("w.json", "{\"u\": [[7]], \"v\": [[7]]}");
    assertThat(Cli.run("compare", first, "--with", second).code()).isEqualTo(Main.MISMATCH);
    Cli.run("compare", first, "--with", second, "--init", both).ok();
    Cli.run("compare", first, "--with", second, "--init", file("w.json", "{\"q\": [[7]]}"))
        .refused("no synapse group \"q\"");
  }
}
