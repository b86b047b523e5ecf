package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CompareCommandTest {
  @TempDir Path folder;

  /** Spike counts only estimate the softmax. */
  static List<String> exactCircuits() {
    return Circuit.shippedNames().stream()
        .filter(name -> Circuit.shipped(name).closedForm().isPresent())
        .filter(name -> !name.equals("biowta-spiking"))
        .toList();
  }

  @Test
  void biowtaAgreesOverAWholePaperSignal() {
    Cli compare = Cli.run("compare", "biowta").ok();

    assertThat(compare.out()).contains("200,000", "iterations a step", "They agree within 1e-7.");
    assertThat(compare.err()).contains("generated signal");
  }

  @ParameterizedTest
  @MethodSource("exactCircuits")
  void everyCircuitComputesItsClosedForm(String name) {
    JsonNode summary = Cli.run("compare", name, "--steps", 5000, "--json").ok().json();

    assertThat(summary.get("agrees").asBoolean()).isTrue();
    assertThat(summary.get("maxError").asDouble(1)).isLessThan(1e-7);
    assertThat(summary.get("labelAgreement").asDouble()).isGreaterThan(0.999);
    assertThat(summary.has("weightError")).isTrue();
  }

  @Test
  void soTheyDoWithMoreModelsAndLags() {
    for (String name : List.of("biowta", "biowta-plain", "autocorrelation")) {
      Cli.run("compare", name, "--steps=2000", "--set=models=5", "--set=order=7", "--set=lagStep=2")
          .ok();
    }
  }

  @Test
  void oneBrokenWeightIsAMismatch() throws IOException {
    Path broken =
        biowta(root -> root.withObject("/synapses/cost").put("weight", "if(i == 1, 1.001, 1)"));

    Cli text = Cli.run("compare", broken, "--steps", 500);
    Cli json = Cli.run("compare", broken, "--steps", 500, "--json");

    assertThat(text.code()).isEqualTo(1);
    assertThat(text.out()).contains("They differ by more than 1e-7, first at step 0: z[");
    assertThat(json.code()).isEqualTo(1);
    assertThat(json.json().get("agrees").asBoolean(true)).isFalse();
    assertThat(json.json().get("maxError").asDouble()).isGreaterThan(1e-5);
    Cli.run("compare", broken, "--steps", 500, "--tolerance", 0.5).ok();
  }

  @Test
  void aMismatchIsReportedThoughNobodyReadsTheSummary() {
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("Broken pipe");
          }
        };
    String[] args = {"compare", "biowta", "--with=biowta-plain", "--steps=9"};
    assertThat(
            Main.execute(
                InputStream.nullInputStream(), closed, OutputStream.nullOutputStream(), args))
        .isEqualTo(Main.MISMATCH);
  }

  @Test
  void aBrokenRuleShowsInTheWeightsFirst() throws IOException {
    Path broken =
        biowta(root -> root.withObject("/synapses/w/plasticity").put("rate", "rate * (t < 70)"));

    JsonNode first = Cli.run("compare", broken, "--steps=99", "--json").json().get("firstMismatch");

    assertThat(first.get("step").asInt()).isEqualTo(70);
    assertThat(first.get("name").asText()).startsWith("w[");
  }

  @Test
  void twoCircuitsGetTheSameSettings() {
    Cli.run("compare", "biowta", "--with", "biowta-literal", "--set=models=3", "--steps=500").ok();
    Cli.run("compare", "cuba", "--with", "cuba", "--set=neurons=200", "--steps=300").ok();
    assertThat(Cli.run("compare", "biowta", "--with", "biowta-plain", "--steps=9").code()).isOne();
  }

  @Test
  void whatCannotBeComparedIsRefused() throws IOException {
    Cli.run("compare", "reward-stdp").refused("names no \"closedForm\"", "--with");
    Cli.run("compare", "biowta", "--with", "oja").refused("2 outputs", "oja has 1");
    Cli.run("compare", "biowta", "--with", "reward-stdp").refused("1 inputs");
    Cli.run("compare", "biowta", "--tolerance", "NaN").refused("--tolerance");
    Path unknown = biowta(root -> root.withObject("/closedForm").put("algorithm", "biowat"));
    Cli.run("compare", unknown).refused("my.json", "did you mean \"biowta\"");
    Cli.run("check", unknown).refused("my.json", "did you mean \"biowta\"");
  }

  private Path biowta(Consumer<ObjectNode> edit) throws IOException {
    String json = TestCircuits.edited(Circuit.shipped("biowta"), edit).toJson();
    return Files.writeString(folder.resolve("my.json"), json);
  }
}
