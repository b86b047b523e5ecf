package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckAndListTest {
  @TempDir Path folder;

  @Test
  void checkCountsWhatItFinds() {
    assertThat(Cli.run("check", "oja", "--set", "channels=4").ok().out())
        .contains("oja is valid", "Neurons: 5", "Synapses: 4, of which 4 learn");
    assertThat(Cli.run("check", "biowta", "--json").ok().json().get("plasticSynapses").asInt())
        .isEqualTo(6);
  }

  @Test
  void checkFindsWhatShowsOnlyInTheWiring() throws IOException {
    Path file = folder.resolve("my.json");
    Files.writeString(file, Circuit.shipped("oja").toJson().replace("normal(0, 0.1)", "log(j)"));
    Cli.run("check", file).refused("my.json:", "synapses.w.weight", "j = 0");

    Files.writeString(
        file,
        Circuit.shipped("biowta")
            .toJson()
            .replace("\"size\": \"order\"", "\"initial\": \"1 / i\""));
    Cli.run("check", file).refused("my.json", "x.v[0]", "initial");
  }

  @Test
  void listNamesEveryCircuitAndPrintsAnyOne() {
    assertThat(Cli.run("list").ok().out().lines().map(line -> line.split(" ")[0]))
        .containsExactlyElementsOf(Circuit.shippedNames());
    assertThat(Cli.run("list", "--json").ok().json().get("cuba").asText()).contains("CUBA");
    assertThat(Circuit.parse(Cli.run("list", "--source", "cuba").ok().out(), "cuba.json"))
        .isEqualTo(Circuit.shipped("cuba"));
  }
}
