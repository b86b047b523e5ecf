package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.NodeList;

class ExplainCommandTest {
  private static final String ODD_NAME = "<a b=\"&lt;\\N\">";
  private static final String ODD_CIRCUIT =
      """
      {"format": 1, "name": "]]> \\u001b[2J \\ud800",
       "populations": {"%1$s": {"neuron": "instant", "drive": "1 - own"}},
       "synapses": {"%1$s!": {"from": "%1$s", "to": "%1$s.own", "delay": 2}}}
      """
          .formatted(ODD_NAME.replace("\\", "\\\\").replace("\"", "\\\""));

  @TempDir Path directory;

  @Test
  void saysWhenARandomFormulaIsDrawn() throws IOException {
    String noisy =
        """
        {"format": 1, "populations":
          {"x": {"neuron": "instant", "drive": 1, "activation": "v + normal(0, 1)"}}}
        """;
    Path file = Files.writeString(directory.resolve("noisy.json"), noisy);
    assertThat(Cli.run("explain", file).ok().out())
        .containsSubsequence("normal(0, 1)", "and else after it", "updates");
  }

  @Test
  void printsParametersEquationsAndTheOrderOfAStep() {
    assertThat(Cli.run("explain", "biowta", "--set", "models=3").ok().out().replaceAll(" +", " "))
        .containsSubsequence(
            "models 3",
            "z: 3 leaky neurons, the output",
            "memory = persistence * z[i](t - 1)",
            "v <- v + descentRate * ((memory - cost / (2 * sigma^2) + feedback) / temperature - v)",
            "sends exp(min(v, 1))",
            "prediction = sum over j of w[i][j] * x[j]",
            "w += rate * modulator * post * pre",
            "modulator = z[i], post = error[i], pre = x[j]",
            "1. y takes the sample",
            "5. settle: z, then n, until every residual is within 1e-9");
  }

  @Test
  void writesOutTypesAndRulesOfOnesOwn() {
    assertThat(Cli.run("explain", "izhikevich").ok().out())
        .contains("dv/dt = 0.04 * v^2 + 5 * v + 140 - u", "when v >= 30", "u <- u + 2");
    assertThat(Cli.run("explain", "autocorrelation").ok().out())
        .contains(
            "w += rate / tau * (post^2 - w)",
            "(post * pre - w)",
            "adaptive gain",
            " = 1 / 9.527731");
    assertThat(Cli.run("explain", "reward-stdp").ok().out())
        .contains("d(eligibility)/dt = -eligibility / ", "preTrace <- preTrace + 1", "w >= 0");
  }

  @Test
  void theSvgShowsEveryPartAndALegend() throws Exception {
    assertThat(textsOf(Cli.run("explain", "biowta", "--svg", "-").ok().out()))
        .contains("error", "2 leaky", "w", "three-factor", "delay 1–3", "settle to 1e-9")
        .contains("excitatory", "inhibitory", "plastic", "modulates learning", "settle block");
  }

  @Test
  void namesStayText() throws Exception {
    Path file = Files.writeString(directory.resolve("odd.json"), ODD_CIRCUIT);
    Path svg = directory.resolve("odd.svg");
    assertThat(Cli.run("explain", file, "--svg", svg).ok().out())
        .contains(ODD_NAME)
        .doesNotContain("\u001b");
    assertThat(textsOf(Files.readString(svg))).contains(ODD_NAME, ODD_NAME + "!");
  }

  @Test
  void graphvizReadsTheDot() throws Exception {
    Path file = Files.writeString(directory.resolve("odd.json"), ODD_CIRCUIT);
    assertThat(throughGraphviz(file)).contains(ODD_NAME, ODD_NAME + "!", "delay 2");
    assertThat(throughGraphviz("biowta")).contains("z", "three-factor", "settle to 1e-9");
  }

  @Test
  void aDiagramNeverReplacesItsCircuit() throws IOException {
    Path file = Files.writeString(directory.resolve("odd.json"), ODD_CIRCUIT);
    Cli.run("explain", file, "--svg", file).refused("would overwrite the circuit");
    assertThat(file).hasContent(ODD_CIRCUIT);
  }

  private List<String> throughGraphviz(Object circuit) throws Exception {
    Path dot = directory.resolve("graph.dot");
    Cli.run("explain", circuit, "--dot", dot).ok();
    Process graphviz;
    try {
      graphviz = new ProcessBuilder("dot", "-Tsvg", dot.toString()).start();
    } catch (IOException absent) {
      return abort("Graphviz is not installed");
    }
    String svg = new String(graphviz.getInputStream().readAllBytes(), UTF_8);
    assertThat(graphviz.getErrorStream()).isEmpty();
    assertThat(graphviz.waitFor()).isZero();
    return textsOf(svg.substring(svg.indexOf("<svg"))); // Without the DTD, which is a URL.
  }

  private static List<String> textsOf(String svg) throws Exception {
    NodeList texts =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)))
            .getElementsByTagName("text");
    return IntStream.range(0, texts.getLength())
        .mapToObj(k -> texts.item(k).getTextContent())
        .toList();
  }
}
